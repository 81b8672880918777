//! Maps, by way of the run-time library.

use super::Lowering;
use super::strings::StringParts;
use super::values;
use crate::languages::sevenmat::ir::{BlockId, Class, Operand, Pass, Piece, Register, Test};
use crate::languages::sevenmat::layout::parts::map;
use crate::languages::sevenmat::typed::{Expression, Type};

/// Is given a key's parts and its position, and where `continue` and `break` go.
type KeyVisitor<'v, 'a> = dyn FnMut(&mut Lowering<'a>, Vec<Operand>, &Operand, [BlockId; 2]) + 'v;

/// Says how to show a key of this map: `"` for a string, `#` and an enumeration, or else the radix.
pub(super) fn key_note(map: &Type) -> Operand {
    let Type::Map { key, .. } = map else {
        return "".into();
    };
    match **key {
        Type::Integer { radix, .. } => radix.to_string().into(),
        Type::Enumeration(id) => format!("#{}", id.0).into(),
        _ => "\"".into(),
    }
}

impl<'a> Lowering<'a> {
    /// The cells that stand for a key: a number's own, or a string's length and characters.
    pub(super) fn key(&mut self, key: &Expression) -> Operand {
        let parts = match key.result {
            Type::Text { .. } => {
                let string = self.loose_string(key);
                vec![string.length, string.rest]
            }
            _ => self.owned(key),
        };
        self.code
            .join(Class::Text, parts.into_iter().map(Piece::copy))
    }

    /// The position of a key, or -1.
    pub(super) fn find(&mut self, map: &[Operand], key: &Operand) -> Operand {
        self.routine("find", [map, std::slice::from_ref(key)].concat())
    }

    pub(super) fn map_value(
        &mut self,
        map: &[Operand],
        position: &Operand,
        kind: &Type,
    ) -> Vec<Operand> {
        values::operands(&self.load(
            kind,
            [map[map::VALUES].clone(), map[map::USED].clone()],
            position,
        ))
    }

    fn change_map(&mut self, routine: &str, map: &[Register], arguments: &[Operand]) {
        let changed = self.library(routine, [&values::operands(map), arguments].concat());
        self.code.copy_all(map, changed);
    }

    pub(super) fn find_or_add(&mut self, map: &[Register], key: &Operand, kind: &Type) -> Operand {
        let position = self.code.temporary(Class::Plain);
        let found = self.find(&values::operands(map), key);
        self.set(position, found);
        let end = self.code.only_if(Test::Negative, &position.into(), true);
        let zero = self.zero(kind);
        let cells = self.pack(kind, zero);
        self.change_map("insert", map, &[key.clone(), cells]);
        self.set(position, map[map::USED]);
        self.count(position, -1);
        self.code.enter(end);
        position.into()
    }

    /// Gives a key a value that holds no handle.
    pub(super) fn put(&mut self, map: &[Register], key: &Operand, cells: Operand) {
        let (position, [end]) = (self.find(&values::operands(map), key), self.code.blocks());
        let found = self.code.only_if(Test::Negative, &position, true);
        self.change_map("insert", map, &[key.clone(), cells.clone()]);
        self.code.jump(end);
        self.code.resume(found);
        self.store([map[map::VALUES], map[map::USED]], &position, cells);
        self.code.enter(end);
    }

    pub(super) fn remove_key(&mut self, place: &Expression, key: &Expression) {
        let location = self.locate(place);
        let key = self.key(key);
        let opened = self.open(&location);
        let position = self.find(&values::operands(&opened.registers), &key);
        let end = self.code.only_if(Test::Negative, &position, false);
        self.change_map("unlink", &opened.registers, &[position]);
        self.code.enter(end);
        self.close(opened);
    }

    /// Loops over a map's keys, and gives each one's position too.
    pub(super) fn each_key(
        &mut self,
        kind: &Type,
        parts: &[Operand],
        visit: &mut KeyVisitor<'_, 'a>,
    ) {
        let keys = [parts[map::KEYS].clone(), parts[map::USED].clone()];
        self.each_position(&parts[map::USED], &mut |this, position, [next, end]| {
            let entry = values::operands(&this.load_classes(
                vec![Class::Plain, Class::Text],
                keys.clone(),
                position,
            ));
            let [present] = this.code.blocks();
            this.code.branch(
                Test::StartsWith(map::REMOVED.into()),
                &entry[0],
                [next, present],
            );
            this.code.resume(present);
            let number = this.code.number(Pass::Number, &entry[1]);
            if !matches!(kind, Type::Text { .. }) {
                return visit(this, vec![number], position, [next, end]);
            }
            let rest = this.code.text(Pass::AfterNumber, &entry[1]);
            let key = this.settle(StringParts::loose(number, rest));
            let (outer, releases) = (this.cleanups.len(), this.releases(kind, &key));
            this.cleanups.extend(releases);
            // Each way out of the turn must release the key.
            let exits = this.code.blocks();
            visit(this, key.clone(), position, exits);
            this.cleanups.truncate(outer);
            this.code.jump(exits[0]);
            for (exit, target) in exits.into_iter().zip([next, end]) {
                this.code.resume(exit);
                this.release(kind, &key);
                this.code.jump(target);
            }
        });
    }
}
