//! Reading programs and writing results.

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::failure::Failure;
use super::loader::FileLoader;
use super::replace::{is_same_file, replace};
use crate::diagnostic::Diagnostic;
use crate::source::{FileId, SIZE_LIMIT, Sources};
use crate::tools::editor::FileKind;
use crate::{Language, Program, language, languages};

/// The option that names a language.
#[derive(clap::Args)]
pub(super) struct LanguageOption {
    /// The language, instead of the one that the extension names; needed when FILE is `-`
    #[arg(long = "lang", value_name = "NAME", ignore_case = true, value_parser = language_parser())]
    name: Option<&'static dyn language::Language>,
}

pub(super) fn language_parser() -> impl TypedValueParser<Value = &'static dyn language::Language> {
    PossibleValuesParser::new(languages::all().map(|language| language.name()))
        .try_map(|name| languages::find(&name).ok_or("unknown language"))
}

impl LanguageOption {
    /// Whether `path` is an instruction file, and not a program.
    pub(super) fn is_instruction_file(&self, path: &Path) -> bool {
        self.name.is_none() && matches!(FileKind::of(path), Some(FileKind::Instructions))
    }

    /// Whether a file that is found in a folder is to be taken. `--lang` keeps to one extension.
    pub(super) fn admits(&self, path: &Path) -> bool {
        match self.name {
            Some(only) => Language::for_file(path) == Some(Language(only)),
            None => FileKind::of(path).is_some(),
        }
    }

    /// The language of the program at `path`.
    pub(super) fn resolve(&self, path: &Path) -> Result<Language, Failure> {
        let named = self.name.map(Language);
        named.or_else(|| Language::for_file(path)).ok_or_else(|| {
            let names = Language::all().map(|language| language.name().to_lowercase());
            Failure::Usage(format!(
                "cannot tell the language of `{}`; give it an extension or `--lang`, one of: {}",
                display_name(path),
                names.collect::<Vec<_>>().join(", ")
            ))
        })
    }
}

/// The options of every subcommand that reads a program.
#[derive(clap::Args)]
pub(super) struct SourceOptions {
    #[command(flatten)]
    pub(super) language: LanguageOption,

    /// 6MAT: load an instruction file; may repeat
    #[arg(short, long, value_name = "FILE")]
    pub(super) macros: Vec<PathBuf>,

    /// Treat warnings as errors
    #[arg(long)]
    deny_warnings: bool,

    #[arg(skip)]
    pub(super) loader: Arc<FileLoader>,
}

impl SourceOptions {
    /// Reads the program at `path`, and the instruction files.
    pub(super) fn load(&self, path: &Path) -> Result<Program, Failure> {
        self.load_as(self.language.resolve(path)?, path)
    }

    /// Like [`SourceOptions::load`], whatever the extension of `path` is.
    pub(super) fn load_as(&self, language: Language, path: &Path) -> Result<Program, Failure> {
        let mut program = self.decode(language, path, read(path)?);
        for rules in self
            .macros
            .iter()
            .filter(|rules| !is_same_file(rules, path))
        {
            program = program.macros_from_bytes(&display_name(rules), read(rules)?);
        }
        Ok(program)
    }

    /// The program that was `saved` at `path`, without the instruction files.
    pub(super) fn decode(&self, language: Language, path: &Path, saved: Vec<u8>) -> Program {
        Program::from_bytes(language, &display_name(path), saved)
            .loader(self.loader.clone())
            .deny_warnings(self.deny_warnings)
    }

    /// Like [`write`], but refuses to replace a file that the program has included.
    pub(super) fn write(&self, path: &Path, contents: &[u8]) -> Result<(), Failure> {
        refuse_to_replace(&self.loader.paths(), path)?;
        write(path, contents)
    }
}

/// Reads and decodes every file in `paths`. `None` means that an error was reported.
pub(super) fn load_all(
    paths: &[PathBuf],
    sources: &mut Sources,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<Option<Vec<FileId>>, Failure> {
    let files = paths
        .iter()
        .map(|path| Ok(sources.load(&display_name(path), read(path)?, diagnostics)));
    Ok(files
        .collect::<Result<Vec<_>, Failure>>()?
        .into_iter()
        .collect())
}

/// Whether `path` is `-`, which stands for a standard stream.
pub(super) fn is_standard_stream(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// What messages call the source at `path`.
pub(super) fn display_name(path: &Path) -> String {
    if is_standard_stream(path) {
        "<stdin>".to_owned()
    } else {
        path.display().to_string()
    }
}

/// Reads a source file or standard input, stopping once it is certain to be refused as too large.
pub(super) fn read(path: &Path) -> Result<Vec<u8>, Failure> {
    let mut bytes = Vec::new();
    let mut read_from =
        |reader: &mut dyn Read| reader.take(SIZE_LIMIT as u64).read_to_end(&mut bytes);
    let result = if is_standard_stream(path) {
        read_from(&mut io::stdin())
    } else {
        File::open(path).and_then(|mut file| read_from(&mut file))
    };
    result.map_err(|error| Failure::file("read", path, &error))?;
    Ok(bytes)
}

/// Fails if writing to `destination` would destroy one of `sources`.
pub(super) fn refuse_to_replace<'a>(
    sources: impl IntoIterator<Item = &'a PathBuf>,
    destination: &Path,
) -> Result<(), Failure> {
    let is_replaced =
        |path: &&PathBuf| !is_standard_stream(path) && is_same_file(path, destination);
    match sources.into_iter().find(is_replaced) {
        Some(source) => Err(Failure::Usage(format!(
            "the output would replace the source `{}`; choose another with `-o PATH`",
            source.display()
        ))),
        None => Ok(()),
    }
}

/// Writes to standard output, or [replaces](replace) a file.
pub(super) fn write(path: &Path, contents: &[u8]) -> Result<(), Failure> {
    if is_standard_stream(path) {
        return print(contents);
    }
    replace(path, contents).map_err(|error| match error.kind() {
        io::ErrorKind::BrokenPipe => Failure::ClosedPipe,
        _ => Failure::file("write", path, &error),
    })
}

/// Writes to standard output.
pub(super) fn print(contents: impl AsRef<[u8]>) -> Result<(), Failure> {
    let mut output = io::stdout().lock();
    output.write_all(contents.as_ref())?;
    Ok(output.flush()?)
}
