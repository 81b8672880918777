//! Visits the parts of the checked tree.

use sixmat_runtime::stack::with_stack;

use crate::languages::sevenmat::typed::{
    Expression, ExpressionKind, Statement, StatementKind, VariableId,
};

/// Something met on a walk.
#[derive(Clone, Copy)]
pub(super) enum Node<'a> {
    Statement(&'a Statement),
    Expression(&'a Expression),
}

impl<'a> Node<'a> {
    /// Calls `visit` on this node and all within it, and says whether each is in a loop.
    pub(super) fn walk(self, is_in_loop: bool, visit: &mut dyn FnMut(Node<'a>, bool)) {
        visit(self, is_in_loop);
        let is_in_loop = is_in_loop
            || matches!(self, Node::Statement(statement)
                if matches!(statement.kind, StatementKind::Loop { .. } | StatementKind::ForEach { .. }));
        let (expressions, statements) = match self {
            Node::Statement(statement) => (statement.expressions(), statement.statements()),
            Node::Expression(expression) => (expression.operands(), Vec::new()),
        };
        let inner = expressions.into_iter().map(Node::Expression);
        for node in inner.chain(statements.into_iter().map(Node::Statement)) {
            with_stack(|| node.walk(is_in_loop, visit));
        }
    }

    pub(super) fn any(self, mut test: impl FnMut(Node<'a>) -> bool) -> bool {
        let mut is_found = false;
        self.walk(false, &mut |node, _| is_found = is_found || test(node));
        is_found
    }

    /// The variable that this node itself changes.
    pub(super) fn changed_variable(self) -> Option<VariableId> {
        use ExpressionKind::{Pop, ReadLineInto, Reference};
        match self {
            Node::Statement(statement) => changed_variable(statement),
            Node::Expression(expression) => match &expression.kind {
                Pop(place) | Reference(place) | ReadLineInto(place) => root(place),
                _ => None,
            },
        }
    }
}

pub(super) fn changed_variable(statement: &Statement) -> Option<VariableId> {
    use StatementKind::{Assign, Push, Remove, Update};
    match &statement.kind {
        Assign(place, _) | Update(place, ..) | Push(place, _) | Remove(place, _) => root(place),
        _ => None,
    }
}

/// The variable that an expression is a part of, if it is only that followed by indexes and fields.
pub(super) fn root(mut place: &Expression) -> Option<VariableId> {
    loop {
        match &place.kind {
            ExpressionKind::Variable(variable) => return Some(*variable),
            ExpressionKind::Index(whole, _) | ExpressionKind::Field(whole, _) => place = whole,
            _ => return None,
        }
    }
}
