//! `haldi fmt`

use expect_test::expect;

use crate::sandbox::Sandbox;

const FILES: &str = "
    //- src/Neat.curry
    f = 1
    //- src/Untidy.curry
    f = 1
    g x=[x,x]
";

#[test]
fn check_lists_what_would_change_and_changes_nothing() {
    let sandbox = Sandbox::new(FILES);
    sandbox.check(
        &["fmt", "--check", "src"],
        expect![[r#"
        src/Untidy.curry:2: not formatted
        ! Would reformat 1 of 2 files.
        exit 1
    "#]],
    );
    assert_eq!(sandbox.read("src/Untidy.curry"), b"f = 1\ng x=[x,x]\n");
}

#[test]
fn formatting_satisfies_the_check() {
    let sandbox = Sandbox::new(FILES);
    sandbox.check(
        &["fmt", "src"],
        expect![[r#"
        ! Reformatted 1 of 2 files.
        exit 0
    "#]],
    );
    assert_eq!(sandbox.read("src/Untidy.curry"), b"f = 1\ng x = [x, x]\n");
    assert_eq!(sandbox.run(&["fmt", "--check", "src"]).code, Some(0));
}

#[test]
fn a_broken_or_missing_file_does_not_stop_the_others() {
    let sandbox = Sandbox::new(FILES);
    sandbox.write("src/Broken.curry", "f=1 )");
    sandbox.check(
        &["fmt", "src"],
        expect![[r#"
        ! error[syntax]: this `)` closes nothing
        !  --> src/Broken.curry:1:5
        !   |
        ! 1 | f=1 )
        !   |     ^
        ! error: src/Broken.curry was left as it is: it has syntax errors
        ! Reformatted 1 of 3 files.
        exit 1
    "#]],
    );
    assert_eq!(sandbox.read("src/Broken.curry"), b"f=1 )");
    sandbox.check(
        &["fmt", "Missing.curry", "src/Neat.curry"],
        expect![[r#"
        ! error: cannot read Missing.curry: there is no such file
        ! Reformatted 0 of 1 file.
        exit 2
    "#]],
    );
}

#[test]
fn encodings_and_line_ends_are_kept() {
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    let sandbox = Sandbox::new("");
    sandbox.write("Latin.lcurry", b"F\xfcr  dich.\r\n\r\n> f=1\r\n");
    sandbox.write("Wide.curry", utf16("\u{feff}größe=1\n"));
    assert_eq!(sandbox.run(&["fmt", "."]).code, Some(0));
    assert_eq!(sandbox.read("Latin.lcurry"), b"F\xfcr  dich.\r\n\r\n> f = 1\r\n");
    assert_eq!(sandbox.read("Wide.curry"), utf16("\u{feff}größe = 1\n"));
}
