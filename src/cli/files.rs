//! Reading programs and writing results.

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::failure::Failure;
use super::loader::FileLoader;
use super::replace::{is_same_file, replace};
use super::report;
use crate::diagnostic::{Diagnostic, Severity};
use crate::language::{Language, Request};
use crate::languages::{self, sixmat::SixMat};
use crate::source::{FileId, SIZE_LIMIT, Sources};
use crate::tools::editor::FileKind;

/// The option that names a language.
#[derive(clap::Args)]
pub(super) struct LanguageOption {
    /// The language, instead of the one that the extension names; needed when FILE is `-`
    #[arg(long = "lang", value_name = "NAME", ignore_case = true, value_parser = language_parser())]
    name: Option<&'static dyn Language>,
}

fn language_parser() -> impl TypedValueParser<Value = &'static dyn Language> {
    PossibleValuesParser::new(languages::all().map(|language| language.name()))
        .try_map(|name| languages::find(&name).ok_or("unknown language"))
}

impl LanguageOption {
    /// Like [`LanguageOption::resolve`], where an instruction file will do as well.
    pub(super) fn kind(&self, path: &Path) -> Result<FileKind, Failure> {
        match FileKind::of(path) {
            Some(kind) if self.name.is_none() => Ok(kind),
            _ => self.resolve(path).map(FileKind::Program),
        }
    }

    /// Whether a file that is found in a folder is to be taken. `--lang` keeps to one extension.
    pub(super) fn admits(&self, path: &Path) -> bool {
        match self.name {
            Some(only) => languages::for_file(path).is_some_and(|own| own.name() == only.name()),
            None => FileKind::of(path).is_some(),
        }
    }

    /// The language of the file at `path`.
    pub(super) fn resolve(&self, path: &Path) -> Result<&'static dyn Language, Failure> {
        self.name.or_else(|| languages::for_file(path)).ok_or_else(|| {
            let names: Vec<_> = languages::all().map(|language| language.name().to_lowercase()).collect();
            let (file, names) = (display_name(path), names.join(", "));
            Failure::Usage(format!("cannot tell the language of `{file}`; give it an extension or `--lang`, one of: {names}"))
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

/// A program's files, read and decoded.
pub(super) struct Loaded {
    pub(super) language: &'static dyn Language,
    pub(super) sources: Sources,
    /// `None` if any file could not be decoded.
    file: Option<FileId>,
    macro_files: Vec<FileId>,
    /// What decoding found.
    diagnostics: Vec<Diagnostic>,
    deny_warnings: bool,
}

impl SourceOptions {
    /// Reads the program at `path`, and the instruction files.
    pub(super) fn load(&self, path: &Path) -> Result<Loaded, Failure> {
        self.load_as(FileKind::Program(self.language.resolve(path)?), path)
    }

    /// Like [`SourceOptions::load`], for a file of a known kind.
    pub(super) fn load_as(&self, kind: FileKind, path: &Path) -> Result<Loaded, Failure> {
        let mut loaded = self.decode_alone(kind, path, read(path)?);
        let others = self
            .macros
            .iter()
            .filter(|other| !is_same_file(other, path));
        let others: Vec<_> = others.cloned().collect();
        match load_all(&others, &mut loaded.sources, &mut loaded.diagnostics)? {
            Some(macro_files) => loaded.macro_files = macro_files,
            None => loaded.file = None,
        }
        Ok(loaded)
    }

    /// Decodes the bytes that were `saved` at `path`, and loads no instruction file.
    pub(super) fn decode_alone(&self, kind: FileKind, path: &Path, saved: Vec<u8>) -> Loaded {
        let (mut sources, mut diagnostics) = (Sources::default(), Vec::new());
        sources.set_loader(self.loader.clone());
        Loaded {
            language: match kind {
                FileKind::Program(language) => language,
                FileKind::Instructions => &SixMat,
            },
            file: sources.load(&display_name(path), saved, &mut diagnostics),
            sources,
            macro_files: Vec::new(),
            diagnostics,
            deny_warnings: self.deny_warnings,
        }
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

impl Loaded {
    /// Does `work` on the program. The result is `None` if any diagnostic is an error.
    pub(super) fn analyse<'a, T>(
        &'a self,
        work: impl FnOnce(Request<'a>, &mut Vec<Diagnostic>) -> Option<T>,
    ) -> (Option<T>, Vec<Diagnostic>) {
        let mut diagnostics = self.diagnostics.clone();
        let request = self.file.map(|file| Request {
            sources: &self.sources,
            file,
            macro_files: &self.macro_files,
        });
        let result = request.and_then(|request| work(request, &mut diagnostics));
        if self.deny_warnings {
            diagnostics.iter_mut().for_each(deny);
        }
        (
            result.filter(|_| !diagnostics.iter().any(Diagnostic::is_error)),
            diagnostics,
        )
    }

    /// Like [`Loaded::analyse`], but shows the diagnostics.
    pub(super) fn prepare<'a, T>(
        &'a self,
        work: impl FnOnce(Request<'a>, &mut Vec<Diagnostic>) -> Option<T>,
    ) -> Result<T, Failure> {
        let (result, diagnostics) = self.analyse(work);
        report::show(&self.sources, &diagnostics);
        result.ok_or(Failure::Reported)
    }
}

fn deny(diagnostic: &mut Diagnostic) {
    if diagnostic.severity == Severity::Warning {
        diagnostic.severity = Severity::Error;
        diagnostic
            .notes
            .push("`--deny-warnings` makes this warning an error".to_owned());
    }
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
