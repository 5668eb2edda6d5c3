//! Finds pragmas, and reads what those at the top of a file ask for.

use haldi_syntax::{Extension, Pragma, ast};
use itertools::Itertools;
use rustc_hash::FxHashSet;
use text_size::TextRange;

use crate::{Code, Db, Diagnostic, SourceFile, diagnostics::nearest, parse};

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Options {
    extensions: FxHashSet<Extension>,
    silenced: FxHashSet<Code>,
    pub(crate) case_mode: CaseMode,
    /// `--no-warn`, which also silences the warnings that have no flag.
    is_quiet: bool,
    pub(crate) warnings_are_errors: bool,
    /// Whether the file asks the Curry preprocessor for default rules.
    pub(crate) default_rules: bool,
}

/// Which names start with a capital.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum CaseMode {
    /// As `Haskell`, but only advice.
    Curry,
    Free,
    Haskell,
    Prolog,
    Goedel,
}

const CASE_MODES: [(&str, CaseMode); 5] = [
    ("curry", CaseMode::Curry),
    ("free", CaseMode::Free),
    ("haskell", CaseMode::Haskell),
    ("prolog", CaseMode::Prolog),
    ("goedel", CaseMode::Goedel),
];

/// Each flag that can follow `-W`, with the warnings that it stands for.
const WARNING_FLAGS: [(&str, &[Code]); 12] = [
    ("disjoined-rules", &[Code::DisjoinedRules]),
    ("import-name-shadowing", &[Code::ShadowedImport]),
    ("incomplete-patterns", &[Code::IncompletePatterns]),
    ("missing-methods", &[Code::MissingMethods]),
    ("missing-signatures", &[Code::MissingSignature]),
    ("multiple-imports", &[Code::RepeatedImport]),
    ("name-shadowing", &[Code::ShadowedName]),
    ("orphan-instances", &[Code::OrphanInstance]),
    ("overlapping", &[Code::OverlappingRules, Code::UnreachableAlternative]),
    ("redundant-context", &[Code::RedundantConstraint]),
    ("unused-bindings", &[Code::UnusedBinding]),
    ("unused-global-bindings", &[Code::UnusedFunction]),
];

const OFF_BY_DEFAULT: [Code; 3] =
    [Code::ShadowedImport, Code::OrphanInstance, Code::UnusedFunction];

/// The options of curry-frontend that a pragma may give, without and with an argument. Those that
/// [`Reader::apply`] does not name concern its output alone.
const SWITCHES: &str = "-F -e -f -q --cpp --extended --flat --force --no-intf --no-outdir \
                        --no-overlap-warn --no-subdir --no-verb --no-warn --origin-pragmas";
const SETTINGS: &str =
    "-D -O -W -X -c -d -o -v --case-mode --htmldir --optF --outdir --pgmF --verbosity";

impl Options {
    pub(crate) fn has(&self, extension: Extension) -> bool {
        let written = |extension| self.extensions.contains(&extension);
        match extension {
            Extension::AnonFreeVars => !written(Extension::NoAnonFreeVars),
            Extension::FunctionalPatterns => !written(Extension::NoFunctionalPatterns),
            Extension::MultiParamTypeClasses if written(Extension::FunctionalDependencies) => true,
            Extension::NoDataDeriving if written(Extension::NoImplicitPrelude) => true,
            _ => written(extension),
        }
    }

    /// Whether warnings with this code are wanted.
    pub(crate) fn reports(&self, code: Code) -> bool {
        !self.is_quiet && !self.silenced.contains(&code)
    }
}

impl Default for Options {
    fn default() -> Self {
        Options {
            extensions: FxHashSet::default(),
            silenced: FxHashSet::from_iter(OFF_BY_DEFAULT),
            case_mode: CaseMode::Curry,
            is_quiet: false,
            warnings_are_errors: false,
            default_rules: false,
        }
    }
}

impl CaseMode {
    pub(crate) fn name(self) -> &'static str {
        CASE_MODES.iter().find(|mode| mode.1 == self).map_or("", |mode| mode.0)
    }
}

/// Whether the extension is in force: by default, by a pragma, or because another implies it.
pub fn has_extension(db: &dyn Db, file: SourceFile, extension: Extension) -> bool {
    options(db, file).has(extension)
}

#[salsa::tracked]
pub(crate) fn options(db: &dyn Db, file: SourceFile) -> Options {
    super::head(db, file).options.clone()
}

/// Searching the text spares a walk over the whole tree in each edit.
pub(crate) fn pragmas_named(
    db: &dyn Db,
    file: SourceFile,
    name: &'static str,
) -> impl Iterator<Item = Pragma> {
    let root = parse(db, file).syntax_node();
    let starts = file.text(db).match_indices("{-#").filter_map(|(at, _)| at.try_into().ok());
    let whole = root.text_range();
    let tokens = starts
        .filter(move |&at| whole.contains(at))
        .filter_map(move |at| root.token_at_offset(at).right_biased());
    tokens.dedup().filter_map(Pragma::cast).filter(move |it| it.name().eq_ignore_ascii_case(name))
}

pub(crate) struct Pragmas {
    pub(crate) options: Options,
    pub(crate) errors: Vec<Diagnostic>,
    /// The notice for a preprocessor that Haldi does not stand in for.
    pub(crate) preprocessor: Option<Diagnostic>,
}

pub(crate) fn read_pragmas(db: &dyn Db, file: SourceFile) -> Pragmas {
    read(&parse(db, file).tree())
}

pub(super) fn read(tree: &ast::SourceFile) -> Pragmas {
    let mut reader = Reader::default();
    for pragma in tree.header_pragmas() {
        reader.options.extensions.extend(pragma.extensions());
        reader.read_words(&pragma);
    }
    reader.finish()
}

#[derive(Default)]
struct Reader {
    options: Options,
    errors: Vec<Diagnostic>,
    /// The pragma that has `-F`.
    preprocessed_at: Option<TextRange>,
    preprocessor: String,
    preprocessor_options: Vec<String>,
}

impl Reader {
    fn read_words(&mut self, pragma: &Pragma) {
        let range = pragma.text_range();
        let is_in = |list: &str, option: &str| list.split_whitespace().any(|it| it == option);
        let mut words = join_quoted(pragma.frontend_options()).into_iter();
        while let Some(word) = words.next() {
            let (option, attached) = split_option(&word);
            let option = unabbreviated(option);
            let argument = match attached {
                None if is_in(SWITCHES, option) => Some(String::new()),
                _ if !is_in(SETTINGS, option) => None,
                None => words.next(),
                Some(attached) => Some(attached.to_owned()),
            };
            if argument.as_ref().and_then(|it| self.apply(option, it, range)).is_none() {
                let detached = argument.filter(|_| attached.is_none());
                let written = detached.map_or(word.clone(), |it| format!("{word} {it}"));
                self.errors.push(unknown_option(&written, range));
            }
        }
    }

    /// `None` if the argument is not one that the option takes.
    fn apply(&mut self, option: &str, argument: &str, pragma: TextRange) -> Option<()> {
        match option {
            "-W" => self.set_warning(argument)?,
            "-X" => _ = self.options.extensions.insert(Extension::from_name(argument)?),
            "-c" | "--case-mode" => {
                self.options.case_mode = CASE_MODES.iter().find(|mode| mode.0 == argument)?.1;
            }
            "--no-warn" => self.options.is_quiet = true,
            "--no-overlap-warn" => self.set_warning("no-overlapping")?,
            "-F" => self.preprocessed_at = Some(pragma),
            "--pgmF" => self.preprocessor = argument.to_owned(),
            "--optF" => self.preprocessor_options.push(argument.to_owned()),
            _ => {}
        }
        Some(())
    }

    fn set_warning(&mut self, name: &str) -> Option<()> {
        let codes = |name| WARNING_FLAGS.iter().find(|flag| flag.0 == name).map(|flag| flag.1);
        let silenced = &mut self.options.silenced;
        match (name, name.strip_prefix("no-")) {
            ("all", _) => silenced.clear(),
            ("none", _) => {
                silenced.extend(WARNING_FLAGS.iter().flat_map(|flag| flag.1));
                // curry-frontend has a flag for this one too, but gives it no name.
                silenced.insert(Code::MissingFields);
            }
            ("error", _) => self.options.warnings_are_errors = true,
            (_, Some(name)) => silenced.extend(codes(name)?),
            (_, None) => codes(name)?.iter().for_each(|code| _ = silenced.remove(code)),
        }
        Some(())
    }

    fn finish(mut self) -> Pragmas {
        let preprocessor = self.preprocessed_at.and_then(|range| {
            let program = self.preprocessor.rsplit(['/', '\\']).next().unwrap_or_default();
            // Words with a dash only set how much it prints. With no other word, it does all.
            let tasks = self.preprocessor_options.iter().filter(|it| !it.starts_with('-'));
            let (native, foreign): (Vec<_>, Vec<_>) = tasks.partition(|&it| it == "defaultrules");
            let is_currypp = program == "currypp";
            self.options.default_rules = is_currypp && (!native.is_empty() || foreign.is_empty());
            if is_currypp && !native.is_empty() && foreign.is_empty() {
                return None;
            }
            let tasks = itertools::join(foreign.iter().map(|task| format!(" {task}")), "");
            Some(preprocessor_notice(&format!("{program}{tasks}"), range))
        });
        Pragmas { options: self.options, errors: self.errors, preprocessor }
    }
}

/// Puts `"a b"` and `'a b'` together again, without the quotes.
fn join_quoted<'a>(words: impl Iterator<Item = &'a str>) -> Vec<String> {
    let mut joined: Vec<String> = Vec::new();
    let mut open_quote = None;
    for word in words {
        match (open_quote, joined.last_mut()) {
            (Some(_), Some(last)) => *last += &format!(" {word}"),
            _ => {
                open_quote = word.chars().next().filter(|c| matches!(c, '"' | '\''));
                joined.push(word[usize::from(open_quote.is_some())..].to_owned());
            }
        }
        if let Some(last) = joined.last_mut()
            && open_quote.take_if(|&mut quote| last.ends_with(quote)).is_some()
        {
            last.pop();
        }
    }
    joined
}

/// Splits `-Wall` and `--case-mode=free` into the option and its argument.
fn split_option(word: &str) -> (&str, Option<&str>) {
    let split = match word.starts_with("--") {
        true => word.split_once('='),
        false => word.split_at_checked(2).filter(|(_, argument)| !argument.is_empty()),
    };
    split.map_or((word, None), |(option, argument)| (option, Some(argument)))
}

/// A long option may be cut short, as long as only one starts that way.
fn unabbreviated(option: &str) -> &str {
    let known = SWITCHES.split_whitespace().chain(SETTINGS.split_whitespace());
    let completions = known.filter(|known| option.starts_with("--") && known.starts_with(option));
    completions.exactly_one().unwrap_or(option)
}

fn unknown_option(written: &str, pragma: TextRange) -> Diagnostic {
    let message = format!("`{written}` is not an option that a pragma can give");
    let error = Diagnostic::new(Code::UnknownOption, pragma, message);
    let warnings =
        WARNING_FLAGS.iter().flat_map(|it| [format!("-W{}", it.0), format!("-Wno-{}", it.0)]);
    let modes = CASE_MODES.iter().map(|mode| format!("--case-mode={}", mode.0));
    let known: Vec<String> = warnings.chain(modes).collect();
    match nearest(written, known.iter().map(String::as_str)) {
        Some(near) => error.with_note(format!("Did you mean `{near}`?")),
        None => error,
    }
}

fn preprocessor_notice(command: &str, pragma: TextRange) -> Diagnostic {
    let message = match command {
        "" => "this file asks for a preprocessor, which Haldi does not run".to_owned(),
        _ => format!("this file asks for the preprocessor `{command}`, which Haldi does not run"),
    };
    Diagnostic::new(Code::Preprocessor, pragma, message).with_note(
        "Haldi reads the file as it is written, and reports no errors in it, since the \
         preprocessor might mend them. Default rules need no preprocessor.",
    )
}
