import threading
from concurrent.futures import ThreadPoolExecutor

from spaem_core.lazy import cached_property


def test_two_objects_work_out_the_same_attribute_side_by_side_and_only_once():
    both = threading.Barrier(2, timeout=30)

    class Slow:
        @cached_property
        def place(self):
            return both.wait()

    objects = Slow(), Slow()
    with ThreadPoolExecutor(2) as threads:
        places = list(threads.map(lambda each: each.place, objects))
    assert sorted(places) == [0, 1] and [each.place for each in objects] == places
