//! `haldi check`, and how every command reads its files.

use expect_test::expect;

use crate::sandbox::{Sandbox, finish, run_in_workspace};

const MISSPELT: &str = "größe :: Int\ngröße = lenght \"é\"\n";

#[test]
fn the_three_formats() {
    let sandbox = Sandbox::new("");
    sandbox.write("A.curry", MISSPELT);
    sandbox.check(
        &["check", "A.curry"],
        expect![[r#"
            error[unknown-name]: `lenght` is not defined
             --> A.curry:2:9
              |
            2 | größe = lenght "é"
              |         ^^^^^^
              |
              = note: Did you mean `length`?
              = help: Change to `length`

            ! Checked 1 file: 1 error.
            exit 1
        "#]],
    );
    sandbox.check(
        &["check", "--format", "short", "A"],
        expect![[r#"
            A.curry:2:9: error[unknown-name]: `lenght` is not defined
            exit 1
        "#]],
    );
    sandbox.check(&["check", "--format", "json", "./A.curry"], expect![[r#"
        {"file":"A.curry","line":2,"column":9,"endLine":2,"endColumn":15,"severity":"error","code":"unknown-name","message":"`lenght` is not defined","note":"Did you mean `length`?","help":["Change to `length`"]}
        exit 1
    "#]]);
}

#[test]
fn a_folder_is_checked_in_order_and_an_import_for_its_errors_only() {
    let sandbox = Sandbox::new(
        "
        //- src/B.curry
        import Lib
        b :: Int
        b = lib + missing
        //- src/A/Deep.lcurry
        Prose.

        > module A.Deep where
        > import B
        > a :: Int
        > a = b + absent
        //- src/.curry/Stale.curry
        broken (
        //- lib/Lib.curry
        module Lib where
        unsigned unused = ()
        lib :: Int
        lib = unknown_name
        ",
    );
    sandbox.check(
        &["check", "--format=short", "src", "src/B.curry", "-i", "lib"],
        expect![[r#"
            src/A/Deep.lcurry:6:11: error[unknown-name]: `absent` is not defined
            src/B.curry:3:11: error[unknown-name]: `missing` is not defined
            lib/Lib.curry:4:7: error[unknown-name]: `unknown_name` is not defined
            exit 1
        "#]],
    );
}

#[test]
fn input_that_cannot_be_read_is_named_and_the_rest_is_checked() {
    let sandbox = Sandbox::new("//- Good.curry\n//- empty/notes.txt\n//- User.curry\nimport Blob");
    sandbox.write("Blob.curry", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR");
    sandbox.check(
        &["check", "Nope.curry", "Blob.curry", "empty", "Good.curry"],
        expect![[r#"
            ! error: cannot read Nope.curry: there is no such file
            ! error: cannot read Blob.curry: it is binary data, not text: line 3 has a NUL byte
            ! error: there is no .curry or .lcurry file in empty
            ! Checked 1 file: no errors.
            exit 2
        "#]],
    );
    sandbox.check(
        &["check", "--format=short", "User.curry", "-i", "nowhere"],
        expect![[r#"
            User.curry:1:8: error[module-not-found]: cannot find the module `Blob`
            ! warning: the import path nowhere is not a folder
            ! error: cannot read Blob.curry: it is binary data, not text: line 3 has a NUL byte
            exit 2
        "#]],
    );
}

#[test]
fn a_missing_package_is_a_warning() {
    let sandbox = Sandbox::new(
        r#"
        //- package.json
        { "name": "app",
          "dependencies": { "json": ">= 3.0.0" } }
        //- src/Main.curry
        "#,
    );
    sandbox.check(&["check", "."], expect![[r#"
        warning[missing-dependency]: `app` needs the package `json` >= 3.0.0, which is not installed; `cypm install` fetches it
         --> package.json:2:21
          |
        2 |   "dependencies": { "json": ">= 3.0.0" } }
          |                     ^^^^^^

        ! Checked 1 file: no errors, 1 warning.
        exit 0
    "#]]);
}

#[test]
fn a_flood_of_errors_is_reported_in_full_but_not_all_with_excerpts() {
    let sandbox = Sandbox::new("");
    sandbox.write(
        "A.curry",
        (0..250).map(|n| format!("f{n} :: Int\nf{n} = True\n")).collect::<String>(),
    );
    let found = sandbox.run(&["check", "A.curry"]).stdout;
    assert_eq!((found.matches("error[").count(), found.matches(" --> ").count()), (250, 200));
}

#[test]
fn currypath_is_searched() {
    let sandbox = Sandbox::new("//- app/Main.curry\nimport Far\n//- far/Far.curry\n");
    let found = finish(sandbox.command(&["check", "app"]).env("CURRYPATH", "far"), "");
    assert_eq!(found.code, Some(0), "{found}");
}

#[test]
fn a_file_gives_the_same_result_however_it_was_saved() {
    let result = |path: &str, bytes: Vec<u8>| {
        let sandbox = Sandbox::new("");
        sandbox.write(path, bytes);
        sandbox.run(&["check", path]).to_string().replace(path, "A.curry")
    };
    let text = format!("-- für später\n{MISSPELT}");
    let marked = format!("\u{feff}{text}");
    let clean = result("A.curry", text.clone().into());
    assert!(clean.contains("A.curry:3:9"), "{clean}");
    for bytes in [
        marked.clone().into(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        text.chars().map(|c| c as u8).collect(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        text.trim_end().into(),
        text.replace("-- für später", "#!/usr/bin/env -S haldi run").into(),
    ] {
        assert_eq!(result("A.curry", bytes), clean);
    }
    assert_eq!(result("mes cours/été 1/A.curry", text.into()), clean);
}

#[test]
fn each_limit_is_named_and_can_be_raised() {
    let sandbox = Sandbox::new("");
    sandbox.write("Deep.curry", format!("x :: Int\nx = {}1{}", "(".repeat(1500), ")".repeat(1500)));
    sandbox.check(
        &["check", "--format=short", "Deep.curry"],
        expect![[r#"
            Deep.curry:2:1005: error[nesting-limit]: nesting is limited to 1000 levels
            exit 5
        "#]],
    );
    assert_eq!(sandbox.run(&["check", "--max-nesting", "2000", "Deep.curry"]).code, Some(0));

    let mut small = sandbox.command(&["check", "Deep.curry"]);
    expect![[r#"
        ! error: cannot read Deep.curry: it is over the source size limit of 1 KiB; raise the limit with --max-source-size or HALDI_MAX_SOURCE_SIZE
        exit 5
    "#]].assert_eq(&finish(small.env("HALDI_MAX_SOURCE_SIZE", "1k"), "").to_string());
    assert_eq!(
        finish(small.args(["--max-source-size=4k", "--max-nesting=2000"]), "").code,
        Some(0)
    );
    expect![[r#"
        ! error: in the environment, `plenty` is no value for max-heap: expected a size such as 512M or 4G
        exit 2
    "#]].assert_eq(&finish(small.env("HALDI_MAX_HEAP", "plenty"), "").to_string());

    sandbox.write(
        "Wide.curry",
        "x :: Int\nx = const 1 (f (f (f (f (f (f (f ())))))))\n where f y = (y, y)",
    );
    let wide = sandbox.run(&["check", "--max-type-size", "100", "Wide.curry"]);
    assert!(wide.code == Some(5) && wide.stdout.contains("--max-type-size"), "{wide}");
    assert_eq!(sandbox.run(&["check", "Wide.curry"]).code, Some(0));
}

#[test]
fn a_closed_stdout_leaves_the_verdict() {
    let sandbox = Sandbox::new("");
    sandbox.write("A.curry", MISSPELT);
    let (_, closed) = std::io::pipe().unwrap();
    let found = finish(sandbox.command(&["check", "A.curry"]).stdout(closed), "");
    expect![[r#"
        ! Checked 1 file: 1 error.
        exit 1
    "#]]
    .assert_eq(&found.to_string());
}

#[test]
fn the_example_workspaces_have_no_errors() {
    let found = run_in_workspace(".", &["check", "--format=short", "tour", "packages"]);
    expect![[r#"
        tour/src/Choice.curry:15:1: warning[overlapping-rules]: rules of `insert` overlap, so it may have several values
        exit 0
    "#]]
    .assert_eq(&found.to_string());
}
