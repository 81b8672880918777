//! Random `match` statements.

use super::Generator;
use crate::languages::sevenmat::typed::Type;

const INTEGERS: &[&str] = &[
    "0",
    "1",
    "SMALL",
    "-1",
    "1 + 2",
    "0x10",
    "100000000000000000000",
];
const STRINGS: &[&str] = &["\"\"", "\"a\"", "\"ab\"", "\"0\"", "\"~\"", "NAME"];

impl Generator {
    pub(super) fn selection(&mut self, depth: usize) {
        let owned = |labels: &[&str]| labels.iter().map(|&label| label.to_owned()).collect();
        let (kind, mut labels): (_, Vec<_>) = match self.any_kind() {
            kind @ Type::Enumeration(id) => (kind, self.types.enumerations[id.0].values.clone()),
            kind @ Type::Text { .. } => (kind, owned(STRINGS)),
            _ => (self.integer_kind(), owned(INTEGERS)),
        };
        let value = self.value_for(&kind, 2);
        let closers = self.open_guarded(&format!("match ({value}) {{"));
        for _ in 0..self.random.below(4) {
            let count = labels.len().min(1 + self.random.below(3));
            let arm: Vec<_> = (0..count)
                .map(|_| labels.swap_remove(self.random.below(labels.len())))
                .collect();
            if !arm.is_empty() {
                self.arm(&arm.join(", "), depth);
            }
        }
        if self.random.one_in(2) {
            self.arm("else", depth);
        } else if matches!(kind, Type::Enumeration(_)) && !labels.is_empty() {
            self.arm(&labels.join(", "), depth);
        }
        (0..closers).for_each(|_| self.line("}"));
    }

    fn arm(&mut self, labels: &str, depth: usize) {
        self.line(&format!("{labels} {{"));
        self.block(depth);
        self.line("}");
    }
}
