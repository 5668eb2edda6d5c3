//! What a module's instances are for, as far as its tokens tell.

use smol_str::SmolStr;

use crate::{
    ParseOptions,
    SyntaxKind::*,
    lexer::{self, Token},
    preprocess, split_qualified,
};

/// The unqualified names in the heads of all instances, found without parsing. `None` if a head has
/// a type without a name, such as a list, or is not understood.
pub fn names_in_instance_heads(text: &str, options: &ParseOptions) -> Option<Vec<SmolStr>> {
    if !text.contains("instance") {
        return Some(Vec::new());
    }
    let tokens = lexer::lex(&preprocess::module_code(text, options.literate)).tokens;
    let mut names = Vec::new();
    for instance in tokens.chunk_by(|_, next| next.kind != INSTANCE_KW) {
        let [keyword @ Token { kind: INSTANCE_KW, .. }, rest @ ..] = instance else { continue };
        let ends =
            |it: &Token| it.kind == WHERE_KW || it.starts_line && it.column <= keyword.column;
        let head = rest.split(ends).next()?.rsplit(|it| it.kind == FAT_ARROW).next()?;
        for (index, token) in head.iter().enumerate() {
            match token.kind {
                IDENT | QUALIFIED_IDENT => names.push(split_qualified(&text[token.range]).1.into()),
                L_PAREN if head.get(index + 1)?.kind != R_PAREN => {}
                R_PAREN => {}
                _ => return None,
            }
        }
    }
    Some(names)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn names(text: &str) -> Option<String> {
        names_in_instance_heads(text, &ParseOptions::default()).map(|it| it.join(" "))
    }

    #[test]
    fn contexts_comments_and_methods_do_not_count() {
        let text = "-- instance A B\ninstance (Eq a, Eq b) =>\n  M.C (M.T a {- where -} b) where\n  \
                    f = [x]\ninstance D U\ng = ()";
        assert_eq!(names(text).unwrap(), "C T a b D U");
    }

    #[test]
    fn types_without_a_name_could_be_any() {
        for ty in ["[a]", "()", "(a, b)", "((->) a)", "T; x = 1"] {
            assert_eq!(names(&format!("instance C T\ninstance C {ty}")), None, "{ty}");
        }
    }
}
