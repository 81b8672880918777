//! Reading programs and writing results.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Arc;

use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::failure::Failure;
use super::loader::FileLoader;
use super::report;
use crate::diagnostic::{Diagnostic, Severity};
use crate::language::{Language, Request};
use crate::languages;
use crate::source::{FileId, SIZE_LIMIT, Sources};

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
        self.decode(self.language.resolve(path)?, path, read(path)?)
    }

    /// Like [`SourceOptions::load`], and also gives the program as it was saved.
    pub(super) fn load_and_keep(&self, path: &Path) -> Result<(Loaded, Vec<u8>), Failure> {
        let (language, saved) = (self.language.resolve(path)?, read(path)?);
        Ok((self.decode(language, path, saved.clone())?, saved))
    }

    fn decode(
        &self,
        language: &'static dyn Language,
        path: &Path,
        saved: Vec<u8>,
    ) -> Result<Loaded, Failure> {
        let (mut sources, mut diagnostics) = (Sources::default(), Vec::new());
        sources.set_loader(Arc::new(FileLoader));
        let file = sources.load(&display_name(path), saved, &mut diagnostics);
        let macro_files = load_all(&self.macros, &mut sources, &mut diagnostics)?;
        let file = file.filter(|_| macro_files.is_some());
        let macro_files = macro_files.unwrap_or_default();
        Ok(Loaded {
            language,
            sources,
            file,
            macro_files,
            diagnostics,
            deny_warnings: self.deny_warnings,
        })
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

/// Does `work` on each file. A fault in one is reported, and does not stop the rest.
pub(super) fn for_each(
    paths: &[PathBuf],
    work: impl Fn(&Path) -> Result<(), Failure>,
) -> Result<ExitCode, Failure> {
    let mut status = ExitCode::SUCCESS;
    for path in paths {
        match work(path) {
            Ok(()) => {}
            Err(failure @ (Failure::Message(_) | Failure::Reported)) => status = failure.report(),
            Err(failure) => return Err(failure),
        }
    }
    Ok(status)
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
    let Ok(destination) = fs::canonicalize(destination) else {
        return Ok(());
    };
    let is_replaced =
        |path: &&PathBuf| fs::canonicalize(path).is_ok_and(|path| path == destination);
    match sources.into_iter().find(is_replaced) {
        Some(source) => Err(Failure::Usage(format!(
            "the output would replace the source `{}`; choose another with `-o PATH`",
            source.display()
        ))),
        None => Ok(()),
    }
}

/// Writes to standard output, or replaces a file so that it is either the old one or all new.
pub(super) fn write(path: &Path, contents: &[u8]) -> Result<(), Failure> {
    // When output is redirected, these name a file that others are writing to as well.
    let is_standard_output = ["/dev/stdout", "/dev/fd/1"].map(Path::new).contains(&path);
    if is_standard_stream(path) || is_standard_output {
        return print(contents);
    }
    replace(path, contents).map_err(|error| Failure::file("write", path, &error))
}

/// Writes to standard output.
pub(super) fn print(contents: impl AsRef<[u8]>) -> Result<(), Failure> {
    let mut output = io::stdout().lock();
    output.write_all(contents.as_ref())?;
    Ok(output.flush()?)
}

fn replace(path: &Path, contents: &[u8]) -> io::Result<()> {
    let existing = fs::metadata(path).ok();
    if existing
        .as_ref()
        .is_some_and(|metadata| !metadata.is_file())
    {
        // A device or a pipe must be written to, never renamed over.
        return fs::write(path, contents);
    }
    // Following links keeps them links.
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let folder = path
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."));
    // `File::create_new` gives the usual permissions; a plain temporary file would be private.
    let mut temporary = tempfile::Builder::new().make_in(folder, |name| File::create_new(name))?;
    if let Some(metadata) = existing {
        temporary
            .as_file()
            .set_permissions(metadata.permissions())?;
    }
    temporary.as_file_mut().write_all(contents)?;
    temporary.as_file().sync_data()?;
    temporary
        .persist(&path)
        .map(drop)
        .map_err(|failure| failure.error)
}
