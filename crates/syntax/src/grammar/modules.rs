//! The module header, exports and imports.

use super::{
    bracketed,
    declarations::{Place, declaration},
    elements, end_of_text,
    names::{self, module_name},
};
use crate::{
    ErrorCode, SyntaxError,
    SyntaxKind::*,
    parser::{Parser, TokenSet},
};

pub(crate) fn source_file(p: &mut Parser<'_>) {
    if p.at(MODULE_KW) {
        // Layout has not started yet, but an unfinished header must not swallow the declarations.
        let parts = TokenSet::new(&[MODULE_KW, IDENT, QUALIFIED_IDENT, L_PAREN]);
        let end = p.after_all(0, parts);
        if p.nth(end) == WHERE_KW && end <= p.after(2) {
            header(p);
        } else {
            p.within_margin(header);
        }
        p.resume_at_top_level();
    }
    let mut has_declarations = false;
    p.top_level("a declaration", |p| {
        if !p.at(IMPORT_KW) {
            let found = p.reusing(|p| declaration(p, Place::TopLevel));
            has_declarations |= found;
            return found;
        } else if has_declarations {
            let message = "imports must come before all other declarations";
            p.report(SyntaxError::new(ErrorCode::Syntax, p.range(), message));
        }
        p.node(IMPORT, import);
        true
    });
    end_of_text(p);
}

fn header(p: &mut Parser<'_>) {
    p.node(MODULE_HEADER, |p| {
        p.bump();
        module_name(p);
        if p.at(L_PAREN) {
            p.node(EXPORT_LIST, |p| p.awaiting(TokenSet::new(&[WHERE_KW]), |p| list(p, export)));
        }
        p.expect(WHERE_KW);
    });
}

fn export(p: &mut Parser<'_>) {
    if p.at(MODULE_KW) {
        p.node(MODULE_EXPORT, |p| {
            p.bump();
            module_name(p);
        });
    } else {
        entity(p, names::QUALIFIED, "a name to export");
    }
}

fn import(p: &mut Parser<'_>) {
    p.bump();
    if p.at_word("qualified") {
        p.bump_as(QUALIFIED_KW);
    }
    module_name(p);
    if p.at_word("qualified") {
        p.lacks("`qualified` after the module's name", "write `import qualified M`");
        p.bump_as(QUALIFIED_KW);
    }
    if p.at_word("as") {
        p.node(IMPORT_ALIAS, |p| {
            p.bump_as(AS_KW);
            module_name(p);
        });
    }
    if p.at_word("hiding") || p.at(L_PAREN) {
        p.node(IMPORT_LIST, |p| {
            if p.at(IDENT) {
                p.bump_as(HIDING_KW);
            }
            if p.at(L_PAREN) {
                list(p, |p| entity(p, names::PLAIN, "a name to import"));
            } else {
                p.expected("`(`");
            }
        });
    }
}

fn list(p: &mut Parser<'_>, item: fn(&mut Parser<'_>)) {
    bracketed(p, |p| {
        elements(p, R_PAREN, |p| {
            item(p);
            if p.at(COMMA) && p.nth(1) == R_PAREN {
                let error = p.lack("trailing commas", "a comma only stands between two names");
                p.report(error.with_fix("Remove the comma", p.range(), ""));
            }
        });
    });
}

fn entity(p: &mut Parser<'_>, allowed: TokenSet, expected: &str) {
    let Some(length) = names::name_length(p, allowed) else { return p.expected(expected) };
    p.node(ENTITY, |p| {
        names::eat_name(p, allowed);
        if length == 1 && p.at(L_PAREN) {
            p.node(MEMBERS, members);
        }
    });
}

fn members(p: &mut Parser<'_>) {
    if p.nth(1) == DOT_DOT {
        bracketed(p, |p| p.bump());
    } else {
        list(p, |p| {
            names::name(p, names::PLAIN, "`..`, a constructor, a field or a method");
        });
    }
}
