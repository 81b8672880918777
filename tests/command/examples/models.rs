//! What the larger examples compute, in plain Rust.

use std::collections::{HashMap, VecDeque};

/// The generation after a framed board.
pub fn next_generation(board: &[&str]) -> Vec<String> {
    let next_cell = |row: usize, (column, cell): (usize, char)| {
        if !"#.".contains(cell) {
            return cell;
        }
        let square = board[row - 1..=row + 1].iter();
        let alive = square.flat_map(|line| line[column - 1..=column + 1].matches('#'));
        match (cell, alive.count()) {
            (_, 3) | ('#', 4) => '#',
            _ => '.',
        }
    };
    let next_row = |row: usize| {
        board[row]
            .char_indices()
            .map(|cell| next_cell(row, cell))
            .collect()
    };
    (0..board.len()).map(next_row).collect()
}

/// The first `limit` values of the data of a Bitwise Cyclic Tag program.
pub fn cyclic_tag(program: &str, data: &str, limit: usize) -> Vec<String> {
    let mut commands = program.chars().cycle();
    let mut data: VecDeque<char> = data.chars().collect();
    let mut history = Vec::new();
    while history.len() < limit {
        history.push(data.iter().collect());
        match commands.next().filter(|_| !data.is_empty()) {
            Some('0') => drop(data.pop_front()),
            Some(_) => {
                let (bit, append) = (commands.next(), data[0] == '1');
                data.extend(bit.filter(|_| append));
            }
            None => break,
        }
    }
    history
}

/// What a Brainfuck program prints, given the input after its first `!`.
pub fn brainfuck(source: &str) -> String {
    let (program, input) = source.split_once('!').unwrap_or((source, ""));
    let (program, mut input) = (program.as_bytes(), input.chars());
    let mut cells = HashMap::<isize, u8>::new();
    let (mut position, mut head, mut printed) = (0, 0, String::new());
    while let Some(&command) = program.get(position) {
        let cell = cells.entry(head).or_default();
        match command {
            b'+' => *cell = cell.wrapping_add(1),
            b'-' => *cell = cell.wrapping_sub(1),
            b'>' => head += 1,
            b'<' => head -= 1,
            b'.' => printed.push(char::from(*cell)),
            b',' => {
                *cell = input
                    .next()
                    .map_or(0, |read| read.try_into().unwrap_or(255))
            }
            b'[' if *cell == 0 => position = matching_bracket(program, position, 1),
            b']' if *cell != 0 => position = matching_bracket(program, position, -1),
            _ => {}
        }
        position += 1;
    }
    printed
}

fn matching_bracket(program: &[u8], mut position: usize, direction: isize) -> usize {
    let mut depth = 0;
    loop {
        depth += i32::from(program[position] == b'[') - i32::from(program[position] == b']');
        if depth == 0 {
            return position;
        }
        position = position.strict_add_signed(direction);
    }
}
