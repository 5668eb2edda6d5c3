//! Manifests, dependencies and versions.

use expect_test::expect;

use super::{Fixture, check};

/// The files of a package whose one module is named after it, and imports its dependencies.
fn package(place: &str, name: &str, version: &str, dependencies: &[(&str, &str)]) -> String {
    let import = |(name, _): &(&str, &str)| format!("import {}\n", name.to_uppercase());
    let imports: String = dependencies.iter().map(import).collect();
    let needs = dependencies.iter().map(|(name, wanted)| format!(r#""{name}": "{wanted}""#));
    let needs = needs.collect::<Vec<_>>().join(", ");
    format!(
        r#"//- {place}/{name}-{version}/src/{}.curry {imports}
           //- {place}/{name}-{version}/package.json
           {{ "name": "{name}", "version": "{version}", "dependencies": {{ {needs} }} }}
        "#,
        name.to_uppercase()
    )
}

const GLOBAL: &str = "home/.cpm/packages";
const LOCAL: &str = "work/app-1.0.0/.cpm/packages";

fn app(dependencies: &[(&str, &str)]) -> String {
    package("work", "app", "1.0.0", dependencies)
}

#[test]
fn source_folders_suites_and_raw_line_breaks() {
    check(
        "
        //- p/test/deep/TestIt.curry
            import A
            import B
            import C
            import Helper
        //- p/package.json
            { \"description\": \"two
              lines\twith a tab\",
              \"sourceDirs\": [\"lib\", \"./generated/\"],
              \"testsuite\": [{ \"src-dir\": \"test\" }] }
        //- p/lib/A.curry
        //- p/generated/B.curry
        //- p/src/C.curry
        //- p/test/Helper.curry
        ",
        expect![[r#"
            A: p/lib/A.curry
            B: p/generated/B.curry
            C: not found
            Helper: p/test/Helper.curry
        "#]],
    );
}

#[test]
fn the_newest_allowed_version_and_its_dependencies() {
    let files = [
        app(&[("a", ">= 1.0.0, < 2.0.0")]),
        package(GLOBAL, "a", "1.9.0", &[]),
        package(GLOBAL, "a", "1.10.0", &[("b", "~1.0.0")]),
        package(GLOBAL, "a", "2.0.0", &[]),
        package(GLOBAL, "a-extra", "1.11.0", &[]),
        package(GLOBAL, "b", "1.0.5", &[]),
        package(GLOBAL, "b", "1.1.0", &[]),
    ];
    check(
        &files.concat(),
        expect![[r#"
            A: home/.cpm/packages/a-1.10.0/src/A.curry (installed)
              B: home/.cpm/packages/b-1.0.5/src/B.curry (installed)
        "#]],
    );
}

#[test]
fn the_projects_own_copy_comes_first() {
    let files = [
        app(&[("a", "^1.0.0"), ("b", "^1.0.0")]),
        package(LOCAL, "a", "1.0.0", &[]),
        package("work", "a", "1.1.0", &[]),
        package("work", "b", "1.1.0", &[]),
        package(GLOBAL, "b", "1.2.0", &[]),
    ];
    check(
        &files.concat(),
        expect![[r#"
            A: work/app-1.0.0/.cpm/packages/a-1.0.0/src/A.curry (installed)
            B: work/b-1.1.0/src/B.curry
        "#]],
    );
}

#[test]
fn a_conflict_goes_back_to_an_older_version() {
    let files = [
        app(&[("a", ">= 1.0.0"), ("c", "1.0.0")]),
        package(GLOBAL, "a", "2.0.0", &[("c", "^2.0.0")]),
        package(GLOBAL, "a", "1.0.0", &[("c", ">= 1.0.0")]),
        package(GLOBAL, "c", "1.0.0", &[]),
        package(GLOBAL, "c", "2.0.0", &[]),
    ];
    check(
        &files.concat(),
        expect![[r#"
            A: home/.cpm/packages/a-1.0.0/src/A.curry (installed)
              C: home/.cpm/packages/c-1.0.0/src/C.curry (installed)
            C: home/.cpm/packages/c-1.0.0/src/C.curry (installed)
        "#]],
    );
}

#[test]
fn what_is_missing_or_in_conflict_is_a_warning() {
    let files = [
        app(&[("a", "^1.0.0"), ("b", "^2.0.0"), ("c", "1.0.0")]),
        package(GLOBAL, "a", "1.0.0", &[("app", "1.0.0"), ("c", "^2.0.0"), ("d", "^1.0.0")]),
        package(GLOBAL, "b", "1.0.0", &[]),
        package(GLOBAL, "c", "1.0.0", &[]),
    ];
    check(
        &files.concat(),
        expect![[r#"
            A: home/.cpm/packages/a-1.0.0/src/A.curry (installed)
              APP: work/app-1.0.0/src/APP.curry
              C: home/.cpm/packages/c-1.0.0/src/C.curry (installed)
              D: not found
            B: not found
            C: home/.cpm/packages/c-1.0.0/src/C.curry (installed)
            missing-dependency at line 1 "b": `app` needs the package `b` ^2.0.0, which is not installed (found 1.0.0); `cypm install` fetches it
            missing-dependency at line 1 "c": `a` needs the package `c` ^2.0.0, but the project uses version 1.0.0
            missing-dependency at line 1 "a": `a` needs the package `d` ^1.0.0, which is not installed; `cypm install` fetches it
        "#]],
    );
}

#[test]
fn a_broken_manifest_is_a_warning_and_the_defaults_apply() {
    check(
        r#"
        //- p/test/T.curry import A
        //- p/src/A.curry
        //- p/package.json
            { "synopsis": "größer
              noch",
              "name" "p" }
        "#,
        expect![[r#"
            A: p/src/A.curry
            invalid-manifest at line 3 : invalid JSON: expected `:`
        "#]],
    );
    check(
        &(app(&[("a", "latest")]) + &package(GLOBAL, "a", "1.0.0", &[])),
        expect![[r#"
            A: home/.cpm/packages/a-1.0.0/src/A.curry (installed)
            invalid-manifest at line 1 "a": "latest" is not a version constraint such as ">= 1.0.0, < 2.0.0", so any version of `a` is taken
        "#]],
    );
}

#[test]
fn a_dependencys_broken_manifest_explains_why_it_is_missing() {
    check(
        &(app(&[("a", "^1.0.0")]) + "//- work/a/package.json { , }"),
        expect![[r#"
            A: not found
            invalid-manifest at line 1 : invalid JSON: key must be a string
            missing-dependency at line 1 "a": `app` needs the package `a` ^1.0.0, which is not installed (found 0.0.0); `cypm install` fetches it
        "#]],
    );
}

#[test]
fn an_npm_manifest_is_not_a_package() {
    check(
        r#"
        //- site/Demo.curry
        //- site/package.json { "scripts": {}, "dependencies": { "left-pad": "^1.0.0" } }
        "#,
        expect![[""]],
    );
}

#[test]
fn a_loose_file_sees_the_home_package_and_cpmrc_moves_the_packages() {
    let files = r#"
        //- Loose.curry import A
        //- home/.cpmrc PACKAGE_INSTALL_PATH = $HOME/store
        //- home/.cpm/pakcs-3_10_0-homepackage/package.json { "dependencies": { "a": "^1.0.0" } }
        "#;
    check(
        &(files.to_owned() + &package("home/store", "a", "1.0.0", &[])),
        expect![[r#"
            A: home/store/a-1.0.0/src/A.curry (installed)
        "#]],
    );
}

#[test]
fn packages_anywhere_in_an_opened_folder_find_each_other() {
    let files = app(&[("a", "^1.0.0")]) + &package("libraries/core", "a", "1.0.0", &[]);
    let mut fixture = Fixture::new(&files);
    let files = fixture.workspace.open_folder(&mut fixture.db, fixture.folder.path());
    expect![[r#"
        A: libraries/core/a-1.0.0/src/A.curry
    "#]]
    .assert_eq(&fixture.report(*files[1].as_ref().unwrap()));
}

#[test]
fn a_config_module_is_supplied_until_cpm_writes_it() {
    let mut fixture = Fixture::new(
        r#"
        //- p/src/Main.curry import Tool.Config
        //- p/package.json
            { "version": "1.2.3", "configModule": "Tool.Config", "executable": { "name": "a\"b" } }
        "#,
    );
    let main = fixture.open("p/src/Main.curry");
    let text = main.imports(&fixture.db)["Tool.Config"].text(&fixture.db);
    expect![[r#"
        --- What the package manager knows of this package.
        module Tool.Config where

        packageVersion :: String
        packageVersion = "1.2.3"

        packagePath :: String
        packagePath = "/p"

        getPackagePath :: IO String
        getPackagePath = return packagePath

        packageLoadPath :: String
        packageLoadPath = "/p/src"

        getPackageLoadPath :: IO [String]
        getPackageLoadPath = return ["/p/src"]

        packageExecutable :: String
        packageExecutable = "/home/.cpm/bin/a\"b"

        getPackageExecutable :: IO String
        getPackageExecutable = return packageExecutable
    "#]]
    .assert_eq(&text.replace(&*fixture.folder.path().to_string_lossy(), ""));

    fixture.write("p/src/Tool/Config.curry", "module Tool.Config where");
    assert_eq!(fixture.report(main), "Tool.Config: p/src/Tool/Config.curry\n");
}

#[test]
fn test_suites_name_modules_or_folders() {
    let mut fixture = Fixture::new(
        r#"
        //- package.json
            { "testsuite": [{ "src-dir": "src", "modules": ["A.B", "C"] }, { "src-dir": "test" }] }
        //- src/C.lcurry
        "#,
    );
    let suites = fixture.workspace.test_suites(fixture.folder.path());
    let paths: Vec<_> = suites.iter().flat_map(|suite| suite.paths()).collect();
    assert_eq!(paths, ["src/A/B.curry", "src/C.lcurry", "test"].map(|path| fixture.path(path)));
}
