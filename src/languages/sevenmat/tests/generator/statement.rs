//! Random statements.

use super::expression::INTEGER;
use super::{Generator, HIDDEN, TEXT};
use crate::languages::sevenmat::typed::Type;

impl Generator {
    /// Writes up to `most` statements, with blocks nested up to `depth` deep.
    pub(super) fn statements(&mut self, most: usize, depth: usize) {
        for _ in 0..1 + self.random.below(most) {
            match self.random.below(if depth == 0 { 19 } else { 28 }) {
                0 | 1 => self.declaration(),
                2..=4 => self.assignment(),
                5..=7 => self.update(),
                8 | 9 => self.list_statement(),
                10 => self.print(),
                11 | 12 => self.call_statement(),
                13 => self.jump(),
                14 | 15 => self.map_statement(),
                16 | 17 => self.generic_statement(),
                18 => self.check(),
                19..=21 => self.conditional(depth - 1),
                22 | 23 => self.selection(depth - 1),
                24 | 25 => self.for_each(depth - 1),
                _ => self.repetition(depth - 1),
            }
        }
    }

    pub(super) fn block(&mut self, depth: usize) {
        let visible = self.variables.len();
        if !self.random.one_in(12) {
            self.statements(3, depth);
        }
        self.variables.truncate(visible);
    }

    /// Writes a statement inside the guards that making it called for.
    pub(super) fn guarded(&mut self, statement: &str) {
        for _ in 1..self.open_guarded(statement) {
            self.line("}");
        }
    }

    /// Writes the head of a block inside its guards, and tells how many blocks that opens.
    pub(super) fn open_guarded(&mut self, head: &str) -> usize {
        let guards = std::mem::take(&mut self.guards);
        if !guards.is_empty() {
            self.line(&format!("if ({}) {{", guards.join(" && ")));
        }
        self.line(head);
        1 + usize::from(!guards.is_empty())
    }

    fn guarded_test(&mut self) -> String {
        let test = self.test(2);
        self.guards.push(test);
        std::mem::take(&mut self.guards).join(" && ")
    }

    pub(super) fn declaration(&mut self) {
        let (name, kind) = (self.fresh('v'), self.any_kind());
        let head = format!("{} {name}", self.name_of(&kind));
        let value = (!self.random.one_in(5)).then(|| self.value_for(&kind, 2));
        match value {
            Some(value) if self.guards.is_empty() => self.line(&format!("{head} = {value};")),
            Some(value) => {
                self.line(&format!("{head};"));
                self.guarded(&format!("{name} = {value};"));
            }
            None => self.line(&format!("{head};")),
        }
        self.declare(name, kind, false);
    }

    fn assignment(&mut self) {
        let kind = self.any_kind();
        let Some((place, _)) = self.place(&|found| *found == kind, true, 2) else {
            return self.declaration();
        };
        let value = self.value_for(&kind, 3);
        self.guarded(&format!("{place} = {value};"));
    }

    pub(super) fn update(&mut self) {
        let has_sum = |kind: &Type| {
            matches!(
                kind,
                Type::Integer { .. } | Type::Text { .. } | Type::Array { length: None, .. }
            )
        };
        match self.place(&has_sum, true, 2) {
            Some((place, kind)) => self.update_of(&place, &kind),
            None => self.declaration(),
        }
    }

    /// Writes `+=` or its like, or `=` for a type that has none of them.
    pub(super) fn update_of(&mut self, place: &str, kind: &Type) {
        let mark = match kind {
            Type::Text { .. } | Type::Array { length: None, .. } => "+",
            Type::Integer { .. } if self.random.one_in(3) => {
                self.random.pick(&["&", "|", "^", "<<", ">>"])
            }
            Type::Integer { .. } => self.random.pick(&["+", "+", "-", "-", "*", "/", "%"]),
            _ => "",
        };
        let value = match mark {
            "/" | "%" => self.divisor(kind, 2),
            "<<" | ">>" => self.shift_count(1),
            _ => self.value_for(kind, 2),
        };
        self.guarded(&format!("{place} {mark}= {value};"));
    }

    fn list_statement(&mut self) {
        let is_list = |kind: &Type| matches!(kind, Type::Array { length: None, .. });
        let Some((list, Type::Array { element, .. })) = self.place(&is_list, true, 2) else {
            return self.update();
        };
        if self.takes_risks && self.random.one_in(4) {
            return self.guarded(&format!("pop({list}); pop({list});"));
        }
        if self.random.one_in(4) {
            self.guard_length(&list, 0);
            return self.guarded(&format!("pop({list});"));
        }
        if self.loop_depth == 0 && self.random.one_in(4) {
            return self.fill(&list, &element);
        }
        let value = self.value_for(&element, 2);
        self.guarded(&format!("push({list}, {value});"));
    }

    /// Writes a loop that lengthens a list until its indexes have two or three digits.
    fn fill(&mut self, list: &str, element: &Type) {
        let (counter, turns) = (self.fresh('i'), self.random.pick(&[9, 11, 23, 103]));
        self.line(&format!(
            "for (Int {counter} = 0; {counter} < {turns}; {counter} += 1) {{"
        ));
        let value = match element {
            Type::Integer { .. } | Type::Text { .. } => {
                format!("{}({counter} * {counter} - 40)", self.name_of(element))
            }
            _ => self.value_for(element, 1),
        };
        self.guarded(&format!("push({list}, {value});"));
        self.line("}");
    }

    fn print(&mut self) {
        let mut values = Vec::new();
        for _ in 0..1 + self.random.below(2) {
            let integer = self.integer_kind();
            let kind = self.random.pick(&[integer.clone(), integer, TEXT]);
            values.push(self.value_for(&kind, 3));
        }
        self.guarded(&format!("print {}, \" \";", values.join(", ")));
    }

    /// Writes an `assert` or a `fail`, which stops only a program that takes risks.
    fn check(&mut self) {
        let test = self.test(2);
        match self.random.one_in(2) {
            true if self.takes_risks => self.guarded(&format!("assert({test});")),
            true => self.guarded(&format!("assert({test} || TRUE);")),
            false => {
                let message = self.value_for(&TEXT, 1);
                self.guards.push(test);
                if !self.takes_risks {
                    self.guards.push(format!("len({HIDDEN})"));
                }
                self.guarded(&format!("fail({message});"));
            }
        }
    }

    fn call_statement(&mut self) {
        match self.call(&|_| true, 2) {
            Some(call) => self.guarded(&format!("{call};")),
            None => self.print(),
        }
    }

    fn jump(&mut self) {
        let result = self
            .current
            .as_ref()
            .map(|function| function.result.clone());
        let jump = match result {
            _ if self.loop_depth > 0 && !self.random.one_in(4) => {
                self.random.pick(&["break;", "continue;"]).to_owned()
            }
            Some(Type::Nothing) => "return;".to_owned(),
            Some(result) => format!("return {};", self.value_for(&result, 2)),
            None if self.random.one_in(8) => "return;".to_owned(),
            None => return self.print(),
        };
        let test = self.test(1);
        self.guards.push(test);
        self.guarded(&jump);
    }

    /// Writes a `return` that is always reached.
    pub(super) fn last_return(&mut self, result: &Type) {
        if *result == Type::Nothing {
            return self.line("return;");
        }
        let value = self.value_for(result, 2);
        let has_guards = !self.guards.is_empty();
        self.guarded(&format!("return {value};"));
        if has_guards {
            let name = self.fresh('z');
            self.line(&format!("{} {name};", self.name_of(result)));
            self.line(&format!("return {name};"));
        }
    }

    fn conditional(&mut self, depth: usize) {
        let mut keyword = "if";
        for _ in 0..self.random.pick(&[1, 1, 1, 2, 3]) {
            let test = self.guarded_test();
            self.line(&format!("{keyword} ({test}) {{"));
            self.block(depth);
            keyword = "} else if";
        }
        if self.random.one_in(2) {
            self.line("} else {");
            self.block(depth);
        }
        self.line("}");
    }

    fn repetition(&mut self, depth: usize) {
        let (counter, turns) = (self.fresh('i'), self.random.pick(&[0, 1, 2, 3, 3, 4, 11]));
        let kind = match self.integer_kind() {
            Type::Integer { radix, digits } if digits.is_none_or(|digits| digits > 3) => {
                Type::Integer { radix, digits }
            }
            _ => INTEGER,
        };
        let (start, visible) = (
            format!("{} {counter}", self.name_of(&kind)),
            self.variables.len(),
        );
        self.declare(counter.clone(), kind, true);
        self.loop_head(&start, &counter, turns);
        self.loop_depth += 1;
        self.block(depth);
        self.loop_depth -= 1;
        self.line("}");
        self.variables.truncate(visible);
    }

    fn loop_head(&mut self, start: &str, counter: &str, turns: usize) {
        let also = match self.random.one_in(4) {
            true => format!(" && {}", self.guarded_test()),
            false => String::new(),
        };
        match self.random.below(5) {
            0 | 1 => self.line(&format!(
                "for ({start} = 0; {counter} < {turns}{also}; {counter} += 1) {{"
            )),
            2 => self.line(&format!(
                "for ({start} = {turns}; {counter} > 0{also}; {counter} = {counter} - 1) {{"
            )),
            3 => {
                self.line(&format!("{start} = {turns};"));
                self.line(&format!("while ({counter}{also}) {{"));
                self.line(&format!("{counter} -= 1;"));
            }
            _ => {
                self.line(&format!("{start};"));
                let head = self.random.pick(&["while (TRUE) {", "for (;;) {"]);
                self.line(head);
                self.line(&format!("{counter} += 1;"));
                self.guards.push(format!("{counter} > {turns}"));
                self.guarded("break;");
            }
        }
    }

    /// Writes the statements that print all of a value.
    pub(super) fn show(&mut self, place: &str, kind: &Type) {
        match kind {
            _ if self.random.one_in(2) => self.line(&format!("print {place}, \",\";")),
            Type::Array { element, .. } => {
                let index = self.fresh('i');
                self.line(&format!(
                    "for (Int {index} = 0; {index} < len({place}); {index} += 1) {{"
                ));
                self.show(&format!("{place}[{index}]"), element);
                self.line("}");
                self.line("print \";\";");
            }
            Type::Structure(structure) => {
                for (name, kind) in self.fields(*structure) {
                    self.show(&format!("{place}.{name}"), &kind);
                }
            }
            _ => self.line(&format!("print {place}, \",\";")),
        }
    }
}
