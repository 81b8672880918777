//! Prints a small report from ordinary Rust data. Run it with `cargo run --example report`.

use std::io;

use sixmat_format::{Format, ToValue, Value, formatted};

struct Folder {
    name: &'static str,
    files: u32,
    bytes: u64,
    owner: Option<&'static str>,
}

/// A structure is a list of its fields, so that `~:{` can take one in each turn.
impl ToValue for Folder {
    fn to_value(&self) -> Value<'_> {
        Value::list([
            self.name.into(),
            self.files.into(),
            self.bytes.into(),
            self.owner.to_value(),
        ])
    }
}

fn main() -> io::Result<()> {
    let folders = [
        Folder {
            name: "photos",
            files: 1_204,
            bytes: 5_368_709_120,
            owner: Some("ada"),
        },
        Folder {
            name: "notes",
            files: 1,
            bytes: 912,
            owner: None,
        },
    ];
    println!("{}", formatted!("~@(~r~) folder~:p:", folders.len())?);

    let table = Format::parse("~:{  ~8a~6:d file~:p~24t~14:d bytes~@[ (~:(~a~))~]~%~}")?;
    table.write(&mut io::stdout(), (&folders,))?;

    // A mistake is data, with its place in the control string.
    if let Err(error) = table.apply(("photos",)) {
        println!("At bytes {:?}: {error}", error.span());
    }
    Ok(())
}
