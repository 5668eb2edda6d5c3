//! One diagnostic with excerpts of the source.

use std::rc::Rc;

use annotate_snippets::{Annotation, AnnotationKind, Level, Renderer, Snippet};
use haldi_semantics::Severity;
use itertools::Itertools;
use text_size::{TextRange, TextSize};

use super::{Entry, Place};

const LINE_ENDS: [char; 2] = ['\n', '\r'];

pub(super) fn render(renderer: &Renderer, entry: &Entry<'_>) -> String {
    let level = match entry.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Hint => Level::HELP.with_name("hint"),
    };
    let context = entry.others.iter().map(|place| (place, AnnotationKind::Context));
    let places: Vec<_> =
        [(&entry.place, AnnotationKind::Primary)].into_iter().chain(context).collect();
    let documents = places.iter().map(|(place, _)| Rc::as_ptr(&place.document)).unique();
    let snippets = documents.map(|document| {
        let inside = places.iter().filter(|(place, _)| Rc::as_ptr(&place.document) == document);
        snippet(&inside.copied().collect::<Vec<_>>())
    });
    let group = level
        .primary_title(entry.message)
        .id(entry.code)
        .elements(snippets)
        .elements(entry.note.map(|note| Level::NOTE.message(note)))
        .elements(entry.help.iter().map(|help| Level::HELP.message(help)));
    renderer.render(&[group])
}

/// Hands over only the lines in question, since the renderer reads all that it is given.
fn snippet<'a>(places: &[(&'a Place<'a>, AnnotationKind)]) -> Snippet<'a, Annotation<'a>> {
    let first = places[0].0;
    let (name, source) = (&first.document.name, &first.document.source);
    let covered = places.iter().map(|(place, _)| place.range).fold(first.range, TextRange::cover);
    let (text, from, to) =
        (&*source.text, usize::from(covered.start()), usize::from(covered.end()));
    let start = text[..from].rfind(LINE_ENDS).map_or(0, |at| at + 1);
    let end = text[to..].find(LINE_ENDS).map_or(text.len(), |at| to + at);

    let offset = TextSize::new(start as u32);
    // The renderer does not know a lone CR as a line end. Both spellings keep their length.
    let excerpt = text[start..end].replace("\r\n", " \n").replace('\r', "\n");
    let annotations = places
        .iter()
        .map(|(place, kind)| kind.span((place.range - offset).into()).label(place.caption));
    let line = source.position(offset).line as usize;
    Snippet::source(excerpt).path(name).line_start(line).annotations(annotations)
}
