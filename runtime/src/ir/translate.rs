//! Replaces a choice between texts by a lookup, which no processor can mispredict.

use rustc_hash::FxHashMap;

use super::graph::{Block, BlockId, Exit, Op, spans};
use super::listing::Subject;
use super::set::Set;

/// A choice between fewer texts than this is as quick with branches.
const LEAST_TEXTS: usize = 3;
/// A text must fit a machine word.
const LONGEST_TEXT: usize = 8;

/// Merges the arms of switches that differ only in one text. The cells must be bytes.
pub(super) fn translate(blocks: &mut Vec<Block>) {
    for id in 0..blocks.len() {
        let Exit::Switch(Subject::Cell(offset), ref arms) = blocks[id].exit else {
            continue;
        };
        let mut families: FxHashMap<Block, Vec<BlockId>> = FxHashMap::default();
        let mut targets: Vec<BlockId> = arms.iter().map(|arm| arm.target).collect();
        targets.sort_unstable();
        targets.dedup();
        for target in targets {
            if let Some(outline) = outline(&blocks[target]) {
                families.entry(outline).or_default().push(target);
            }
        }
        let Some((mut merged, family)) = families
            .into_iter()
            .max_by_key(|(_, family)| (family.len(), family[0]))
        else {
            continue;
        };
        let Some((place, length)) = first_text(&merged)
            .map(|(place, text)| (place, text.len()))
            .filter(|_| family.len() >= LEAST_TEXTS)
        else {
            continue;
        };
        let mut texts = vec![0; 256 * length + LONGEST_TEXT];
        for ((low, high), target) in spans(arms).filter(|(_, target)| family.contains(target)) {
            let text = first_text(&blocks[target]).map_or(&[][..], |(_, text)| text);
            for code in Set::range(low, high.min(255)).values() {
                texts[code as usize * length..]
                    .iter_mut()
                    .zip(text)
                    .for_each(|(byte, &code)| *byte = code as u8);
            }
        }
        merged.ops[place] = Op::Translate {
            offset,
            length,
            texts: texts.into(),
        };
        let new_id = blocks.len();
        blocks.push(merged);
        if let Exit::Switch(_, arms) = &mut blocks[id].exit {
            arms.iter_mut()
                .filter(|arm| family.contains(&arm.target))
                .for_each(|arm| arm.target = new_id);
            arms.dedup_by_key(|arm| arm.target);
        }
    }
}

/// The block's first text and its place among the ops, if the pointer has not moved by then.
fn first_text(block: &Block) -> Option<(usize, &[u32])> {
    let mut ops = block
        .ops
        .iter()
        .enumerate()
        .take_while(|(_, op)| !op.moves_pointer());
    ops.find_map(|(place, op)| match op {
        Op::Write(text) => Some((place, &text[..])),
        _ => None,
    })
}

/// The block with its first text blanked out, if that is short.
fn outline(block: &Block) -> Option<Block> {
    let (place, text) = first_text(block).filter(|(_, text)| text.len() <= LONGEST_TEXT)?;
    let mut outline = block.clone();
    outline.ops[place] = Op::Write(vec![0; text.len()].into());
    Some(outline)
}
