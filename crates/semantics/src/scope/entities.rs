//! What import and export lists have in common: `T(..)` and `T(A, b)`.

use haldi_syntax::{AstNode, ast};

use crate::{
    Code, Db, Definition, Diagnostic, Edit, Name, Role, diagnostics::suggest_nearest,
    outline::outline, resolved::Remarks,
};

/// The constructors, fields or methods of `parent` that a list names, among those that are
/// `available`.
pub(super) fn listed_members(
    db: &dyn Db,
    parent: Definition,
    members: &ast::Members,
    available: impl Fn(Definition) -> bool,
    role: Role,
    remarks: &mut Remarks,
) -> Vec<Definition> {
    let parent_name = parent.name(db);
    let declaring = parent.file(db).map(|file| outline(db, file));
    let Some(all) = declaring.and_then(|outline| outline.members.get(&parent)) else {
        let range = members.syntax().text_range();
        let message = format!("`{parent_name}` is a type synonym, which has no constructors");
        let error = Diagnostic::new(Code::UnknownMember, range, message);
        remarks.report(error.with_fix("Remove the brackets", Edit::delete(range)));
        return Vec::new();
    };
    if members.dot_dot_token().is_some() {
        return all.values().copied().filter(|&member| available(member)).collect();
    }

    let mut listed = Vec::new();
    for name in members.names() {
        let (text, range) = (name.text(), name.unqualified_range());
        let error = |message: String| Diagnostic::new(Code::UnknownMember, range, message);
        match all.get(&text) {
            Some(&member) if available(member) => {
                remarks.record(range, member, role);
                listed.push(member);
            }
            Some(_) => remarks.report(error(match role {
                Role::Import => format!("the module exports `{parent_name}` without `{text}`"),
                _ => format!("`{text}` is not in scope, so it cannot be exported"),
            })),
            None => {
                let what = match parent {
                    Definition::Class(_) => "method",
                    _ => "constructor or field",
                };
                let error = error(format!("`{parent_name}` has no {what} `{text}`"));
                remarks.report(suggest_nearest(error, &text, all.keys().map(Name::as_str)));
            }
        }
    }
    listed
}

/// The error for a constructor or a field that is listed without its type.
pub(super) fn member_outside_type(
    db: &dyn Db,
    member: Definition,
    parent: Definition,
    name: &ast::Name,
) -> Diagnostic {
    let range = name.syntax().text_range();
    let message = format!("the {} `{}` must be listed with its type", member.noun(), name.text());
    let qualifier = name.qualifier().map(|it| format!("{it}.")).unwrap_or_default();
    let member = crate::prefix_form(&name.text());
    let mended = format!("{qualifier}{}({member})", parent.name(db));
    Diagnostic::new(Code::MemberOutsideType, range, message)
        .with_fix(format!("Write `{mended}`"), Edit::replace(range, mended))
}
