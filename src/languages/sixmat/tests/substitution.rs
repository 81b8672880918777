//! Random programs that use the extensions, against a model that writes them out as text.

use proptest::collection::vec;
use proptest::prelude::{any, proptest};

use super::extensions::{emitted, format_of};
use crate::testing::seeded;

/// There are few names, so that they often hide each other.
const NAMES: [&str; 2] = ["@a", "@b"];
const MACROS: usize = 6;

/// What a sequence of nodes is made of.
#[derive(Clone, Copy, PartialEq)]
enum Context {
    Instructions,
    Cases,
    Columns,
    OneBlock,
}

enum Operand {
    Literal(u8),
    Parameter(&'static str, i8),
}

enum Node {
    Print(Operand),
    Word(&'static str),
    Block(Vec<Node>),
    BlockParameter,
    Each(&'static str, [Operand; 2], Vec<Node>),
    /// Keys and ranges, and the clause's body.
    Clause(Vec<(Operand, Option<Operand>)>, Box<Node>),
    Use(usize, Operand, Option<Box<Node>>),
}

/// Each macro has the parameter `@a`.
struct Macro {
    context: Context,
    takes_block: bool,
    body: Vec<Node>,
}

/// What is in scope while a node is being made.
#[derive(Clone)]
struct Names {
    values: Vec<&'static str>,
    has_block: bool,
    depth: usize,
}

struct Generator {
    choices: std::vec::IntoIter<u8>,
    macros: Vec<Macro>,
}

impl Generator {
    fn below(&mut self, bound: usize) -> usize {
        usize::from(self.choices.next().unwrap_or(0)) % bound
    }

    fn operand(&mut self, names: &Names) -> Operand {
        match names.values.get(self.below(3)) {
            Some(name) => Operand::Parameter(name, self.below(3) as i8 - 1),
            None => Operand::Literal(b'n' + self.below(3) as u8),
        }
    }

    fn nodes(&mut self, context: Context, names: &Names) -> Vec<Node> {
        let names = Names {
            depth: names.depth + 1,
            ..names.clone()
        };
        let count = if names.depth > 3 { 0 } else { self.below(4) };
        (0..count)
            .flat_map(|_| self.node(context, &names))
            .collect()
    }

    fn node(&mut self, context: Context, names: &Names) -> Vec<Node> {
        vec![match (self.below(8), context) {
            (0, _) => {
                let (name, ends) = (
                    NAMES[self.below(2)],
                    [self.operand(names), self.operand(names)],
                );
                let mut inner = names.clone();
                inner.values.insert(0, name);
                Node::Each(name, ends, self.nodes(context, &inner))
            }
            (1 | 2, _) => return Vec::from_iter(self.macro_use(context, names)),
            (_, Context::Cases) => {
                let keys = (0..=self.below(2)).map(|_| {
                    (
                        self.operand(names),
                        (self.below(2) == 0).then(|| self.operand(names)),
                    )
                });
                Node::Clause(keys.collect(), Box::new(self.one_block(names)))
            }
            (_, Context::Columns) | (3, _) => self.one_block(names),
            (4, _) => return vec![Node::Word("LOOP"), self.block(names)],
            (5, _) => {
                return vec![
                    Node::Word("CASEV!"),
                    Node::Block(self.nodes(Context::Cases, names)),
                ];
            }
            (6, _) => {
                return vec![
                    Node::Word("JUST"),
                    Node::Block(self.nodes(Context::Columns, names)),
                ];
            }
            _ => Node::Print(self.operand(names)),
        }]
    }

    fn block(&mut self, names: &Names) -> Node {
        if names.has_block && self.below(2) == 0 {
            return Node::BlockParameter;
        }
        Node::Block(self.nodes(Context::Instructions, names))
    }

    fn one_block(&mut self, names: &Names) -> Node {
        let used = (self.below(3) == 0).then(|| self.macro_use(Context::OneBlock, names));
        used.flatten().unwrap_or_else(|| self.block(names))
    }

    fn macro_use(&mut self, context: Context, names: &Names) -> Option<Node> {
        let start = self.below(MACROS);
        let mut indexes = (start..MACROS).chain(0..start);
        let index = indexes.find(|&index| {
            self.macros
                .get(index)
                .is_some_and(|found| found.context == context)
        })?;
        let block = self.macros[index]
            .takes_block
            .then(|| Box::new(self.block(names)));
        Some(Node::Use(index, self.operand(names), block))
    }

    fn add_macro(&mut self) {
        let context = [
            Context::Instructions,
            Context::Cases,
            Context::Columns,
            Context::OneBlock,
        ][self.below(4)];
        let takes_block = self.below(2) == 0;
        let names = Names {
            values: vec![NAMES[0]],
            has_block: takes_block,
            depth: 1,
        };
        let body = match context {
            Context::OneBlock => vec![self.one_block(&names)],
            _ => self.nodes(context, &names),
        };
        self.macros.push(Macro {
            context,
            takes_block,
            body,
        });
    }
}

impl Operand {
    fn source(&self) -> String {
        match *self {
            Operand::Literal(code) => format!("'{}'", char::from(code)),
            Operand::Parameter(name, 0) => name.to_owned(),
            Operand::Parameter(name, amount) => format!("{name}{amount:+}"),
        }
    }

    fn value(&self, values: &[(&str, u8)]) -> u8 {
        match *self {
            Operand::Literal(code) => code,
            Operand::Parameter(name, amount) => {
                let innermost = values.iter().rfind(|value| value.0 == name);
                innermost.unwrap().1.wrapping_add_signed(amount)
            }
        }
    }
}

fn source(nodes: &[Node]) -> String {
    let one = |node: &Node| source(std::slice::from_ref(node));
    let text = |node: &Node| match node {
        Node::Print(operand) => format!("PRINC {} ", operand.source()),
        Node::Word(word) => format!("{word} "),
        Node::Block(body) => format!("{{ {}}} ", source(body)),
        Node::BlockParameter => "@block ".to_owned(),
        Node::Each(name, [first, last], body) => format!(
            "EACH {name} IN {}..{} {{ {}}} ",
            first.source(),
            last.source(),
            source(body)
        ),
        Node::Clause(keys, body) => {
            let key = |(first, last): &(Operand, Option<Operand>)| match last {
                Some(last) => format!("{}..{}", first.source(), last.source()),
                None => first.source(),
            };
            format!(
                "{} {}",
                Vec::from_iter(keys.iter().map(key)).join(", "),
                one(body)
            )
        }
        Node::Use(index, argument, block) => format!(
            "m{index}! {} {}",
            argument.source(),
            block.as_deref().map(one).unwrap_or_default()
        ),
    };
    nodes.iter().map(text).collect()
}

/// The plain text of `nodes`. `block` is that of the block parameter, written out already.
fn plain(nodes: &[Node], values: &[(&str, u8)], block: &str, macros: &[Macro]) -> String {
    let one = |node: &Node| plain(std::slice::from_ref(node), values, block, macros);
    let text = |node: &Node| match node {
        Node::Print(operand) => format!("PRINC '{}' ", char::from(operand.value(values))),
        Node::Word(word) => format!("{word} "),
        Node::Block(body) => format!("{{ {}}} ", plain(body, values, block, macros)),
        Node::BlockParameter => block.to_owned(),
        Node::Each(name, [first, last], body) => (first.value(values)..=last.value(values))
            .map(|value| plain(body, &[values, &[(name, value)]].concat(), block, macros))
            .collect(),
        Node::Clause(keys, body) => keys
            .iter()
            .flat_map(|(first, last)| {
                first.value(values)..=last.as_ref().unwrap_or(first).value(values)
            })
            .map(|key| format!("'{}' {}", char::from(key), one(body)))
            .collect(),
        Node::Use(index, argument, passed) => {
            let passed = passed.as_deref().map(one).unwrap_or_default();
            plain(
                &macros[*index].body,
                &[(NAMES[0], argument.value(values))],
                &passed,
                macros,
            )
        }
    };
    nodes.iter().map(text).collect()
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn a_program_compiles_as_the_plain_text_that_it_stands_for(choices in vec(any::<u8>(), 600)) {
        let mut generator = Generator { choices: choices.into_iter(), macros: Vec::new() };
        (0..MACROS).for_each(|_| generator.add_macro());
        let names = Names { values: Vec::new(), has_block: false, depth: 0 };
        let code: Vec<_> = (0..4).flat_map(|_| generator.node(Context::Instructions, &names)).collect();
        let define = |(index, found): (usize, &Macro)| {
            let block = if found.takes_block { "{@block}" } else { "" };
            format!("DEFINE m{index}! @a {block} {{ {}}}\n", source(&found.body))
        };
        let program = String::from_iter(generator.macros.iter().enumerate().map(define)) + &format!("DO {{ {}}}", source(&code));
        let expected = format_of(&format!("DO {{ {}}}", plain(&code, &[], "", &generator.macros)), &[]);
        assert_eq!(format_of(&program, &[]), expected, "{program}");
        assert_eq!(format_of(&emitted(&program, &[]), &[]), expected, "{program}");
    }
}
