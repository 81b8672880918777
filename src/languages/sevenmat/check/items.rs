//! The items of a file. All are declared before any value or body is checked.

use super::names::{self, Space};
use super::types::Destination;
use super::{Builtin, Checker, Context, Definition, Role, Symbol, flow, lost_changes};
use crate::diagnostic::Diagnostic;
use crate::diagnostic::suggestion::nearest;
use crate::languages::sevenmat::typed::{
    Enumeration, EnumerationId, Expression, ExpressionKind, Function, FunctionId, Program,
    Statement, StatementKind, Test, Type, VariableId,
};
use crate::languages::sevenmat::{codes, syntax};
use crate::source::{FileId, Span};

/// The error of running or compiling a file that has no `main`.
pub(crate) fn missing_main(program: &Program, file: FileId) -> Diagnostic {
    let error = Diagnostic::new(codes::BAD_MAIN, "this program has no `main`")
        .hint("a program starts at `func main() { ... }`");
    let error = match program.tests.is_empty() {
        true => error,
        false => error.note("`sixmat test` runs its tests"),
    };
    let own = || {
        program
            .functions
            .iter()
            .filter(|other| other.span.file == file)
    };
    let near = nearest("main", own().map(|other| &*other.name));
    match own().find(|other| Some(&*other.name) == near) {
        Some(other) => error.at(other.name_span, "did you mean `main` here?"),
        None => error.at(Span::new(file, 0..0), ""),
    }
}

impl<'a, 'b> Checker<'a, 'b> {
    /// Checks a file, after all that it imports.
    pub(super) fn module(&mut self, module: usize) {
        let outside = Context {
            module,
            ..Context::default()
        };
        self.context = outside;
        self.names.modules.push(Default::default());
        let (tree, is_root) = (self.tree(), module + 1 == self.files.modules.len());
        self.declare_enumerations();
        let constants = self.declare_constants();
        let globals: Vec<_> = tree
            .globals
            .iter()
            .map(|global| self.declare_global(global))
            .collect();
        constants.for_each(|constant| self.define_constant(constant));
        self.structures();
        for (global, variable) in tree.globals.iter().zip(&globals) {
            self.program.variables[variable.0].kind =
                self.resolve(&global.kind).unwrap_or(Type::Nothing);
        }
        let mut functions: Vec<_> = tree
            .functions
            .iter()
            .map(|function| self.declare_function(function))
            .collect();
        if is_root {
            self.find_main();
            functions.extend(tree.tests.iter().map(|test| self.declare_test(test)));
        }
        for (global, variable) in tree.globals.iter().zip(globals) {
            let initialiser = self.initialiser(variable, global);
            self.program.initialisers.extend(initialiser);
        }
        functions
            .into_iter()
            .for_each(|function| self.function_body(function));
        self.context = outside;
        tree.orphans
            .iter()
            .for_each(|orphan| self.block_of_fault(orphan));
    }

    fn declare_enumerations(&mut self) {
        for written in &self.tree().enumerations {
            let id = EnumerationId(self.program.enumerations.len());
            self.program.enumerations.push(Enumeration {
                name: written.name.text.to_owned(),
                values: written
                    .values
                    .iter()
                    .map(|value| value.text.to_owned())
                    .collect(),
            });
            self.note_declaration(written.name, Symbol::Enumeration(id));
            self.export(Space::Enumeration, written.name, Symbol::Enumeration(id));
            for (position, &value) in written.values.iter().enumerate() {
                self.note_declaration(value, Symbol::Enumerator(id, position));
                self.export(Space::Value, value, Symbol::Enumerator(id, position));
            }
        }
    }

    /// Gives a global its name. Its type may need constants, so it comes later.
    fn declare_global(&mut self, global: &syntax::Declaration<'a>) -> VariableId {
        let variable = self.add_variable(global, None, self.tree().span);
        self.export(Space::Value, global.name, Symbol::Variable(variable));
        variable
    }

    fn declare_function(&mut self, written: &'b syntax::Function<'a>) -> FunctionId {
        let (name, types) = (written.name, &written.type_parameters);
        let role = if types.is_empty() {
            Role::Plain
        } else {
            Role::Generic
        };
        let id = self.add_function(written, self.context.module, role);
        self.note_declaration(name, Symbol::Function(id));
        if self.export(Space::Function, name, Symbol::Function(id))
            && Builtin::named(name.text).is_some_and(Builtin::is_reserved)
        {
            let title = format!("`{}` is a built-in function", name.text);
            let diagnostic = Diagnostic::new(codes::NAME_TAKEN, title);
            self.report(
                diagnostic
                    .at(name.span, "declared again here")
                    .hint("choose another name"),
            );
        }
        for (position, &name) in types.iter().enumerate() {
            self.note_declaration(name, Symbol::TypeParameter(id, position));
            if let Some(first) = types[..position]
                .iter()
                .find(|other| other.text == name.text)
            {
                self.report(names::taken("type", name, first.span));
            }
        }
        id
    }

    fn declare_test(&mut self, test: &'b syntax::Test<'a>) -> FunctionId {
        let function = self.add_function(&test.function, self.context.module, Role::Plain);
        let (name, span) = (test.name.text.clone(), test.name.span);
        self.program.functions[function.0].name = format!("test {}", self.text(span));
        self.program.tests.push(Test {
            name,
            span,
            function,
        });
        function
    }

    /// Adds a function to the program, with its parameters and result but no body.
    pub(super) fn add_function(
        &mut self,
        written: &'b syntax::Function<'a>,
        module: usize,
        role: Role,
    ) -> FunctionId {
        let id = FunctionId(self.definitions.len());
        self.definitions.push(Definition {
            written,
            module,
            role,
            result: None,
        });
        let inside = Context {
            module,
            function: Some(id),
            ..Context::default()
        };
        // An instance is added in the middle of its caller.
        let outside = std::mem::replace(&mut self.context, inside);
        let locals = std::mem::take(&mut self.variables.locals);
        let declare = |parameter: &syntax::Declaration<'a>| {
            let kind = self.resolve(&parameter.kind);
            self.add_variable(parameter, kind, written.body.span)
        };
        let parameters = written.parameters.iter().map(declare).collect();
        let result = match &written.result {
            Some(kind) => self.resolve(kind),
            None => Some(Type::Nothing),
        };
        (self.context, self.variables.locals) = (outside, locals);
        self.definitions[id.0].result.clone_from(&result);
        self.program.functions.push(Function {
            name: written.name.text.to_owned(),
            parameters,
            result: result.unwrap_or(Type::Nothing),
            body: Vec::new(),
            name_span: written.name.span,
            span: written.span,
        });
        id
    }

    fn find_main(&mut self) {
        let Some(Symbol::Function(main)) = self.own(Space::Function, "main") else {
            return;
        };
        self.program.main = Some(main);
        let main = self.function_syntax(main);
        let types = main.type_parameters.iter().map(|name| name.span);
        let parameters = main.parameters.iter().map(|parameter| parameter.span);
        let result = main.result.iter().map(|result| result.span);
        if let Some(span) = types.chain(parameters).chain(result).next() {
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

    pub(super) fn function_body(&mut self, id: FunctionId) {
        let Definition {
            written, module, ..
        } = self.definitions[id.0];
        self.context = Context {
            module,
            function: Some(id),
            ..Context::default()
        };
        for (index, parameter) in written.parameters.iter().enumerate() {
            self.reveal(
                parameter.name,
                self.program.functions[id.0].parameters[index],
            );
        }
        let body = self.block(&written.body);
        self.variables.locals.clear();
        let mut findings = flow::check(written, &std::mem::take(&mut self.facts));
        if !matches!(self.role(), Role::Generic) {
            self.program.functions[id.0].body = body;
            if !self.has_errors {
                findings.extend(lost_changes::check(&self.program, id, written));
            }
        }
        findings
            .into_iter()
            .for_each(|finding| self.report(finding));
    }
}
