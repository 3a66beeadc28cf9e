"""Was my file read as I meant it?"""

import streamlit as st

from spaem_core.reports.markdown import plain
from spaem_core.reports.summary import size_of_network
from spaem_core.ui.sections.data.data_report import file_report, network_report
from spaem_core.ui.state.session import session
from spaem_core.ui.uploads.read_options import node_files_field, read_options

state = session()
source, error = state.work.source, state.upload_error
if error and error.findings.question:
    error = None  # a dialog is asking it
findings = error.findings if error else source.reading.findings if source.reading else None

as_read = ", before your filters and edits" * bool(state.work.steps)

with st.container(gap="xsmall"):
    if error:
        st.title("The file could not be read", anchor=False)
        st.error(plain(str(error)))
    else:
        st.title(plain(source.title), anchor=False)
        st.caption(
            f"{size_of_network(source.network)}{as_read}. Check that it is read as you meant it."
            if findings
            else "This network came in a saved analysis."
            if source.saved
            else "Open your own file in the sidebar, and this page will show how it was read."
        )
file_report(findings, None if error else state.work.unfiltered)
with st.container():
    if findings and (upload := state.upload if error else source.upload):
        read_options(upload, findings)
node_files_field()
if not error:
    network_report(source.network, f"The network{as_read}")
