use expect_test::{Expect, expect};

use crate::{fixture::Fixture, format};

fn check(fixture: &str, expect: Expect) {
    let mut fixture = Fixture::new(fixture);
    let file = fixture.files[0];
    let shown = format(&fixture.db, file)
        .map(|edits| format!("{} edits\n{}", edits.len(), fixture.apply(file, &edits)));
    expect.assert_eq(&shown.unwrap_or("left alone".into()));
}

#[test]
fn only_the_white_space_that_changes_is_edited() {
    check(
        "f x=[x,1]   \ng = 2",
        expect![[r#"
        5 edits
        f x = [x, 1]
        g = 2
    "#]],
    );
}

#[test]
fn a_file_with_a_syntax_error_is_left_alone() {
    check("f x=(x", expect!["left alone"]);
}
