import pytest
from streamlit.runtime.media_file_manager import MediaFileManager
from streamlit.runtime.media_file_storage import MediaFileStorageError
from streamlit.runtime.memory_media_file_storage import MemoryMediaFileStorage

from spaem_core.server import internals


def test_a_download_outlasts_other_pages_and_is_dropped_later(monkeypatch):
    monkeypatch.setattr(MediaFileManager, "remove_orphaned_files", MediaFileManager.remove_orphaned_files)
    internals.give_downloads_grace()
    manager = MediaFileManager(MemoryMediaFileStorage("/media"))

    def end_pages_at(seconds):
        monkeypatch.setattr(internals, "monotonic", lambda: seconds)
        for _ in range(3):
            manager.remove_orphaned_files()

    old_button = manager.add_deferred(lambda: b"old", "text/csv", "place")
    end_pages_at(0)
    new_button = manager.add_deferred(lambda: b"new", "text/csv", "place")
    end_pages_at(1000)
    file = manager.execute_deferred(old_button).removeprefix("/media/")
    end_pages_at(1001)
    assert manager.read_file(file).content == b"old"

    end_pages_at(1002 + internals.GRACE_SECONDS)
    assert manager.read_file(file) is None
    with pytest.raises(MediaFileStorageError):
        manager.execute_deferred(old_button)

    first = manager.execute_deferred(new_button)
    end_pages_at(2000)
    assert manager.execute_deferred(new_button) == first  # for another user
    end_pages_at(2001 + internals.GRACE_SECONDS)
    assert manager.read_file(first.removeprefix("/media/")).content == b"new"
