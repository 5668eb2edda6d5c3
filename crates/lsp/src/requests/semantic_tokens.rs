//! `textDocument/semanticTokens/full` and `textDocument/semanticTokens/range`

use haldi_ide::{FileRange, SymbolKind, TokenKind};
use lsp_types::{
    Position, Range, SemanticToken, SemanticTokenModifier as Modifier, SemanticTokenType as Type,
    SemanticTokens, SemanticTokensLegend, SemanticTokensParams, SemanticTokensRangeParams,
    SemanticTokensRangeResult, SemanticTokensResult,
};
use text_size::{TextRange, TextSize};
use tower_lsp::jsonrpc::Result;

use crate::snapshot::View;

const TYPES: [Type; 16] = [
    Type::NAMESPACE,
    Type::TYPE,
    Type::INTERFACE,
    Type::TYPE_PARAMETER,
    Type::ENUM_MEMBER,
    Type::PROPERTY,
    Type::METHOD,
    Type::FUNCTION,
    Type::PARAMETER,
    Type::VARIABLE,
    Type::OPERATOR,
    Type::KEYWORD,
    Type::NUMBER,
    Type::STRING,
    Type::COMMENT,
    Type::MACRO,
];

type Test = fn(&haldi_ide::SemanticToken) -> bool;

const MODIFIERS: [(Modifier, Test); 4] = [
    (Modifier::DECLARATION, |it| it.is_declaration),
    (Modifier::DEFAULT_LIBRARY, |it| it.is_bundled),
    (Modifier::new("free"), |it| it.kind == TokenKind::Name(SymbolKind::FreeVariable)),
    (Modifier::new("nondeterministic"), |it| it.is_nondeterministic),
];

pub(crate) fn legend() -> SemanticTokensLegend {
    SemanticTokensLegend {
        token_types: TYPES.into(),
        token_modifiers: MODIFIERS.map(|it| it.0).into(),
    }
}

pub(crate) fn full(
    view: View<'_>,
    _: &SemanticTokensParams,
) -> Result<Option<SemanticTokensResult>> {
    let range = TextRange::up_to(TextSize::of(&**view.file.text(&view.db)));
    Ok(Some(encode(view, FileRange { file: view.file, range }).into()))
}

pub(crate) fn range(
    view: View<'_>,
    params: &SemanticTokensRangeParams,
) -> Result<Option<SemanticTokensRangeResult>> {
    Ok(Some(encode(view, view.place(params.range)).into()))
}

/// A token of several lines is sent line by line, which every client understands.
fn encode(view: View<'_>, place: FileRange) -> SemanticTokens {
    let lines = view.lines(view.file);
    let (mut data, mut previous) = (Vec::new(), Position::default());
    for token in haldi_ide::semantic_tokens(&view.db, place) {
        let ty = token_type(token.kind);
        let token_type = TYPES.iter().take_while(|it| **it != ty).count() as u32;
        let bits =
            MODIFIERS.iter().rev().fold(0, |bits, (_, test)| bits << 1 | u32::from(test(&token)));
        for piece in lines.split_lines(token.range).filter(|it| !it.is_empty()) {
            let Range { start, end } = lines.range(piece);
            let from = if start.line == previous.line { previous.character } else { 0 };
            data.push(SemanticToken {
                delta_line: start.line - previous.line,
                delta_start: start.character - from,
                length: end.character - start.character,
                token_type,
                token_modifiers_bitset: bits,
            });
            previous = start;
        }
    }
    SemanticTokens { result_id: None, data }
}

fn token_type(kind: TokenKind) -> Type {
    match kind {
        TokenKind::Name(SymbolKind::Module) => Type::NAMESPACE,
        TokenKind::Name(SymbolKind::Type | SymbolKind::Synonym) => Type::TYPE,
        TokenKind::Name(SymbolKind::Class | SymbolKind::Instance) => Type::INTERFACE,
        TokenKind::Name(SymbolKind::TypeVariable) => Type::TYPE_PARAMETER,
        TokenKind::Name(SymbolKind::Constructor) => Type::ENUM_MEMBER,
        TokenKind::Name(SymbolKind::Field) => Type::PROPERTY,
        TokenKind::Name(SymbolKind::Method) => Type::METHOD,
        TokenKind::Name(SymbolKind::Function) => Type::FUNCTION,
        TokenKind::Name(SymbolKind::Parameter) => Type::PARAMETER,
        TokenKind::Name(SymbolKind::Constant | SymbolKind::FreeVariable) => Type::VARIABLE,
        TokenKind::Operator => Type::OPERATOR,
        TokenKind::Keyword => Type::KEYWORD,
        TokenKind::Number => Type::NUMBER,
        TokenKind::Text => Type::STRING,
        TokenKind::Comment => Type::COMMENT,
        TokenKind::Directive => Type::MACRO,
    }
}
