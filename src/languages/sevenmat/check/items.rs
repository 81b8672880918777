//! Globals and functions. All are declared before any value or body is checked.

use super::types::Destination;
use super::{Builtin, Checker, Context, Symbol, flow, names};
use crate::diagnostic::Diagnostic;
use crate::diagnostic::suggestion::nearest;
use crate::languages::sevenmat::typed::{
    Expression, ExpressionKind, Function, FunctionId, Program, Statement, StatementKind, Type,
    VariableId,
};
use crate::languages::sevenmat::{codes, syntax};
use crate::source::{FileId, Span};

/// The error of running or compiling a file that has no `main`.
pub(crate) fn missing_main(program: &Program, file: FileId) -> Diagnostic {
    let error = Diagnostic::new(codes::BAD_MAIN, "this program has no `main`")
        .hint("a program starts at `func main() { ... }`");
    let near = nearest("main", program.functions.iter().map(|other| &*other.name));
    let mut functions = program.functions.iter();
    match functions.find(|other| Some(&*other.name) == near) {
        Some(other) => error.at(other.name_span, "did you mean `main` here?"),
        None => error.at(Span::new(file, 0..0), ""),
    }
}

impl<'a> Checker<'a, '_> {
    pub(super) fn items(&mut self) {
        let tree = self.tree;
        for global in &tree.globals {
            let kind = self.resolve(&global.kind);
            let variable = self.add_variable(global.name, kind, tree.span);
            self.reveal(global.name, variable);
        }
        for (index, function) in tree.functions.iter().enumerate() {
            self.declare_function(FunctionId(index), function);
        }
        self.find_main();
        self.context = Context::default();
        for (index, global) in tree.globals.iter().enumerate() {
            let initialiser = self.initialiser(VariableId(index), global);
            self.program.initialisers.extend(initialiser);
        }
        for (index, function) in tree.functions.iter().enumerate() {
            self.function_body(FunctionId(index), function);
        }
        self.context = Context::default();
        for orphan in &tree.orphans {
            self.block_of_fault(orphan);
        }
    }

    fn declare_function(&mut self, id: FunctionId, function: &syntax::Function<'a>) {
        let name = function.name;
        self.note_declaration(name, Symbol::Function(id));
        let first = *self.names.functions.entry(name.text).or_insert(id);
        if first != id {
            self.report(names::taken(
                "function",
                name,
                self.function_syntax(first).name.span,
            ));
        } else if Builtin::named(name.text).is_some() {
            let title = format!("`{}` is a built-in function", name.text);
            let diagnostic = Diagnostic::new(codes::NAME_TAKEN, title);
            self.report(
                diagnostic
                    .at(name.span, "declared again here")
                    .hint("choose another name"),
            );
        }
        self.context.function = Some(id);
        let declare = |parameter: &syntax::Declaration<'a>| {
            let kind = self.resolve(&parameter.kind);
            self.add_variable(parameter.name, kind, function.body.span)
        };
        let parameters = function.parameters.iter().map(declare).collect();
        let result = match &function.result {
            Some(kind) => self.resolve(kind),
            None => Some(Type::Nothing),
        };
        self.results.push(result.clone());
        self.program.functions.push(Function {
            name: name.text.to_owned(),
            parameters,
            result: result.unwrap_or(Type::Nothing),
            body: Vec::new(),
            name_span: name.span,
            span: function.span,
        });
    }

    fn find_main(&mut self) {
        self.program.main = self.names.functions.get("main").copied();
        let Some(main) = self.program.main.map(|main| self.function_syntax(main)) else {
            return;
        };
        let parameter = main.parameters.first().map(|parameter| parameter.span);
        if let Some(span) = parameter.or(main.result.as_ref().map(|result| result.span)) {
            self.report(
                Diagnostic::new(codes::BAD_MAIN, "`main` takes and returns nothing")
                    .at(span, "not allowed here")
                    .hint("write `func main() { ... }`, and take input with `read_line()`"),
            );
        }
    }

    fn initialiser(
        &mut self,
        variable: VariableId,
        global: &syntax::Declaration<'a>,
    ) -> Option<Statement> {
        let kind = self.program.variables[variable.0].kind.clone();
        let destination = Destination::declared(&kind, global.kind.span);
        let value = self.value_for(global.value.as_ref()?, destination)?;
        let place = Expression {
            kind: ExpressionKind::Variable(variable),
            result: kind,
            span: global.name.span,
        };
        Some(Statement {
            kind: StatementKind::Assign(place, value),
            span: global.span,
        })
    }

    fn function_body(&mut self, id: FunctionId, function: &syntax::Function<'a>) {
        self.context.function = Some(id);
        let globals = self.names.variables.len();
        for (index, parameter) in function.parameters.iter().enumerate() {
            self.reveal(
                parameter.name,
                self.program.functions[id.0].parameters[index],
            );
        }
        self.program.functions[id.0].body = self.block(&function.body);
        self.names.variables.truncate(globals);
        for diagnostic in flow::check(function) {
            self.report(diagnostic);
        }
    }
}
