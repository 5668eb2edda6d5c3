//! What each `external` function is, and its code.

use haldi_core::QualifiedName;

use super::{
    ir::{Local, Note, Object, Tail},
    translate::Translator,
};
use crate::{
    Failure,
    arithmetic::{Comparison, Operation},
    code::Mark,
    heap::Constant,
    host::{self, HostFunction},
    runtime::{Builtin, Encapsulation, Negation, Primitive, Recall},
};

/// How far an argument is evaluated before the function sees it.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Need {
    Lazy,
    HeadNormal,
    /// A head normal form that is no variable.
    Bound,
    Normal,
    Ground,
}

#[derive(Debug, Clone, Copy)]
pub(crate) enum External {
    /// Evaluates its arguments, and is the last of them.
    Force(&'static [Need]),
    Unary(Operation),
    Binary(Operation),
    Builtin(Builtin, &'static [Need]),
    /// A builtin that takes the function's one dictionary, in normal form, before its arguments.
    Typed(Builtin, &'static [Need]),
    Host(HostFunction),
    Choice,
    Failed,
    Unknown,
}

impl External {
    pub(crate) fn named(name: &QualifiedName) -> External {
        let own = match name.module.as_str() {
            "Prelude" => Self::of_prelude(&name.name),
            "Control.Search.Negation" => Negation::external(&name.name),
            module => Self::of_library(module, &name.name),
        };
        own.or_else(|| host::lookup(name).map(External::Host)).unwrap_or(External::Unknown)
    }

    fn of_prelude(name: &str) -> Option<External> {
        use Need::{Bound, Ground, HeadNormal, Lazy, Normal};
        let compare = |comparison| External::Binary(Operation::Compare(comparison));
        Some(match name {
            "?" => External::Choice,
            "failed" => External::Failed,
            "seq" => External::Force(&[HeadNormal, Lazy]),
            "ensureNotFree" => External::Force(&[Bound]),
            "normalForm" => External::Force(&[Normal]),
            "groundNormalForm" => External::Force(&[Ground]),
            "=:=" | "constrEq" => External::Builtin(Builtin::Unify, &[Lazy; 2]),
            "=:<=" => External::Builtin(Builtin::UnifyLazily, &[Lazy; 2]),
            "spark" => External::Builtin(Builtin::Spark, &[Lazy; 2]),
            "raise" => External::Builtin(Builtin::Raise, &[Ground]),
            "primCatch" => External::Builtin(Builtin::Catch, &[Lazy; 3]),
            "intAdd" | "floatAdd" => External::Binary(Operation::Add),
            "intSub" | "floatSub" => External::Binary(Operation::Subtract),
            "intMul" | "floatMul" => External::Binary(Operation::Multiply),
            "intDiv" => External::Binary(Operation::Div),
            "intMod" => External::Binary(Operation::Mod),
            "intQuot" => External::Binary(Operation::Quot),
            "intRem" => External::Binary(Operation::Rem),
            "floatDiv" => External::Binary(Operation::FloatDivide),
            "intEq" | "floatEq" | "charEq" => compare(Comparison::EQUAL),
            "intLt" | "floatLt" | "charLt" => compare(Comparison::LESS),
            "intLe" | "floatLe" | "charLe" => compare(Comparison::AT_MOST),
            "intNe" => compare(Comparison::UNEQUAL),
            "ord" => External::Unary(Operation::Ord),
            "charOfCode" => External::Unary(Operation::Chr),
            "intToFloat" => External::Unary(Operation::ToFloat),
            _ => {
                let (recall, needs) = Recall::named(name)?;
                External::Builtin(Builtin::Recall(recall), needs)
            }
        })
    }

    fn of_library(module: &str, name: &str) -> Option<External> {
        use Need::{Bound, Ground, HeadNormal, Lazy, Normal};
        let encapsulate =
            |first_only, may_wait| Builtin::Encapsulate(Encapsulation { first_only, may_wait });
        let (builtin, needs): (Builtin, &'static [Need]) = match (module, name) {
            ("Control.Search.Unsafe", "allValues") => (encapsulate(false, true), &[Lazy]),
            ("Control.Search.Unsafe", "oneValue") => (encapsulate(true, true), &[Lazy]),
            ("Control.Search.Unsafe", "rewriteAll") => (encapsulate(false, false), &[Lazy]),
            ("Control.Search.Unsafe", "rewriteSome") => (encapsulate(true, false), &[Lazy]),
            ("Data.IORef", "newIORef") => (Builtin::NewReference, &[Lazy; 2]),
            ("Data.IORef", "readIORef") => (Builtin::ReadReference, &[Bound, Lazy]),
            ("Data.IORef", "writeIORef") => (Builtin::WriteReference, &[Bound, Lazy, Lazy]),
            ("Data.Global", "prim_globalT") => (Builtin::NewGlobal, &[Ground, Normal]),
            ("Data.Global", "prim_readGlobalT") => (Builtin::ReadGlobal, &[Ground, Lazy]),
            ("Data.Global", "prim_writeGlobalT") => (Builtin::WriteGlobal, &[Ground, Ground, Lazy]),
            ("System.IO.Unsafe", "primPerform") => (Builtin::Perform, &[Lazy]),
            ("System.IO.Unsafe", "spawnConstraint") => (Builtin::Spawn, &[Lazy; 2]),
            ("System.IO.Unsafe", "isVar") => (Builtin::IsVariable, &[HeadNormal]),
            ("System.IO.Unsafe", "isGround") => (Builtin::IsGround, &[Normal]),
            ("System.IO.Unsafe", "identicalVar") => (Builtin::IsSameVariable, &[HeadNormal; 2]),
            ("System.IO.Unsafe", "compareAnyTerm") => (Builtin::CompareTerms, &[Normal; 2]),
            ("System.IO.Unsafe", "showAnyTerm") | ("ReadShowTerm", "prim_showTerm") => {
                (Builtin::WriteTerm, &[Normal])
            }
            ("System.IO.Unsafe", "showAnyExpression") => (Builtin::ShowTerm, &[Lazy]),
            ("System.IO.Unsafe", "readsAnyUnqualifiedTerm")
            | ("ReadShowTerm", "prim_readsUnqualifiedTerm") => (Builtin::ReadTerm, &[Ground; 2]),
            _ => Primitive::named(module, name).map(|it| (Builtin::Concurrent(it), it.needs()))?,
        };
        Some(External::Builtin(builtin, needs))
    }

    /// An action takes the world as its last argument.
    pub(crate) fn arity(self) -> usize {
        match self {
            External::Force(needs) | External::Builtin(_, needs) | External::Typed(_, needs) => {
                needs.len()
            }
            External::Host(HostFunction::Pure { arity, .. }) => arity.into(),
            External::Host(HostFunction::Effect { arity }) => usize::from(arity) + 1,
            External::Binary(_) | External::Choice => 2,
            External::Unary(_) => 1,
            External::Failed | External::Unknown => 0,
        }
    }
}

impl Translator<'_> {
    pub(super) fn external(&mut self, parameters: &[Local]) -> Tail {
        let (dictionaries, arguments) = parameters.split_at(self.function.hidden as usize);
        let name = self.function.name.clone();
        match External::named(&name) {
            External::Force(needs) => {
                let last = needs.len() - 1;
                self.prepare(&arguments[..last], needs);
                self.forcing(arguments[last], needs[last])
            }
            External::Unary(operation) => {
                self.computed(Tail::Arithmetic(operation, arguments[0], arguments[0]))
            }
            External::Binary(operation) => {
                self.computed(Tail::Arithmetic(operation, arguments[0], arguments[1]))
            }
            External::Builtin(builtin, needs) => {
                self.prepare(arguments, needs);
                self.builtin(builtin, arguments)
            }
            External::Typed(builtin, needs) => {
                self.prepare(dictionaries, &[Need::Normal]);
                self.prepare(arguments, needs);
                self.builtin(builtin, parameters)
            }
            External::Host(
                host @ (HostFunction::Pure { arity, .. } | HostFunction::Effect { arity }),
            ) => {
                let arguments = &arguments[..arity.into()];
                self.prepare(arguments, &vec![Need::Ground; arguments.len()]);
                self.computed(Tail::Host(Box::new((name, host)), arguments.to_vec()))
            }
            External::Choice => {
                Tail::Choice(arguments.iter().map(|&it| Tail::Enter(it).into()).collect())
            }
            External::Failed => Tail::Fail(Failure::Explicit, None),
            External::Unknown => {
                let message =
                    format!("Haldi has no implementation of the external function `{name}`");
                let message = self.allocate(Object::Constant(Constant::String(message.into())));
                let tag = self.symbols.library_tag("Prelude", "IOError");
                let error = self.allocate(Object::Constructor(tag, vec![message]));
                self.builtin(Builtin::Raise, &[error])
            }
        }
    }

    fn builtin(&mut self, builtin: Builtin, arguments: &[Local]) -> Tail {
        Tail::Call(self.symbols.builtin(builtin), arguments.to_vec())
    }

    fn prepare(&mut self, arguments: &[Local], needs: &[Need]) {
        for (&argument, &need) in arguments.iter().zip(needs) {
            if !matches!(need, Need::Lazy) {
                self.evaluate(|this| this.forcing(argument, need));
            }
        }
    }

    fn forcing(&mut self, term: Local, need: Need) -> Tail {
        match need {
            Need::Lazy | Need::HeadNormal => Tail::Enter(term),
            Need::Bound => Tail::Await(term),
            Need::Normal => self.builtin(Builtin::Normalize, &[term]),
            Need::Ground => self.builtin(Builtin::NormalizeGround, &[term]),
        }
    }

    fn computed(&mut self, computation: Tail) -> Tail {
        let result = self.evaluate(|_| computation);
        self.note(Note::Observe(Mark::Result(self.id), Some(result)));
        Tail::Enter(result)
    }
}
