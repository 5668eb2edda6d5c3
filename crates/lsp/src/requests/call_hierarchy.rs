//! The call hierarchy. An item is found again by the position of its name.

use haldi_ide::{Callable, Calls};
use lsp_types::*;
use tower_lsp::jsonrpc::Result;

use crate::{convert, snapshot::View};

pub(crate) fn prepare(
    view: View<'_>,
    params: &CallHierarchyPrepareParams,
) -> Result<Option<Vec<CallHierarchyItem>>> {
    let position = view.position(params.text_document_position_params.position);
    Ok(haldi_ide::callable_at(&view.db, position).and_then(|it| item(view, &it)).map(|it| vec![it]))
}

pub(crate) fn incoming(
    view: View<'_>,
    params: &CallHierarchyIncomingCallsParams,
) -> Result<Option<Vec<CallHierarchyIncomingCall>>> {
    let position = view.position(params.item.selection_range.start);
    let calls = haldi_ide::incoming_calls(&view.db, &view.workspace, position).into_iter();
    let calls = calls.filter_map(|Calls { other, ranges }| {
        let from_ranges = ranges.iter().map(|&it| view.lines(other.file).range(it)).collect();
        Some(CallHierarchyIncomingCall { from: item(view, &other)?, from_ranges })
    });
    Ok(Some(calls.collect()))
}

pub(crate) fn outgoing(
    view: View<'_>,
    params: &CallHierarchyOutgoingCallsParams,
) -> Result<Option<Vec<CallHierarchyOutgoingCall>>> {
    let position = view.position(params.item.selection_range.start);
    let calls = haldi_ide::outgoing_calls(&view.db, position).into_iter();
    let calls = calls.filter_map(|Calls { other, ranges }| {
        let from_ranges = ranges.iter().map(|&it| view.range(it)).collect();
        Some(CallHierarchyOutgoingCall { to: item(view, &other)?, from_ranges })
    });
    Ok(Some(calls.collect()))
}

fn item(view: View<'_>, callable: &Callable) -> Option<CallHierarchyItem> {
    let lines = view.lines(callable.file);
    Some(CallHierarchyItem {
        name: callable.name.to_string(),
        kind: convert::symbol_kind(callable.kind),
        tags: None,
        detail: Some(callable.container.to_string()),
        uri: view.uri(callable.file)?,
        range: lines.range(callable.range),
        selection_range: lines.range(callable.name_range),
        data: None,
    })
}
