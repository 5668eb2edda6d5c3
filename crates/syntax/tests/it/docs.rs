//! Documentation comments.

use std::fmt::Write;

use expect_test::{Expect, expect};
use haldi_syntax::{AstNode, SyntaxKind::*, ast};

use crate::parse;

fn check(text: &str, expected: Expect) {
    let mut out = String::new();
    for node in parse(text).syntax_node().descendants() {
        let kind = node.kind();
        let can_have_docs = ast::Decl::can_cast(kind)
            || ast::Constructor::can_cast(kind)
            || matches!(kind, MODULE_HEADER | FIELD_DECL);
        if let Some(docs) = ast::doc_comment(&node).filter(|_| can_have_docs) {
            writeln!(out, "{}: {docs:?}", node.first_token().unwrap()).unwrap();
        }
    }
    expected.assert_eq(&out);
}

#[test]
fn currydoc_style() {
    check(
        r"
----------
--- The module.
---
--- @author Nobody
----------
{-# LANGUAGE CPP #-}

module M where

--- A heading.

a :: Int

--- First line,
---   and the second.
-- Not for readers.
b :: Int
-- Plain.
c :: Int --- Trailing.
d :: Int
",
        expect![[r#"
            module: "The module.\n\n@author Nobody"
            b: "First line,\n  and the second."
        "#]],
    );
}

#[test]
fn haddock_style() {
    check(
        r"
{- | The module.
     More.
-}
module M where

-- Not for readers.
-- | First,
--   second.
--
--   > code

a :: Int
b :: Int
-- ^ After.

-- | The type.
data T
  -- | Before.
  = A
  | B -- ^ After.
  | C { x :: Int, -- ^ A field.
        y :: Int }
",
        expect![[r#"
            module: "The module.\nMore."
            a: "First,\nsecond.\n\n> code"
            b: "After."
            data: "The type."
            A: "Before."
            B: "After."
            x: "A field."
        "#]],
    );
}
