"""What the tests of graph formats share."""

import io
import warnings

import hybrid


def shape(graph):
    """Users and friendships of a Graph or a networkx graph, in a form that compares."""
    return set(graph.users if isinstance(graph, hybrid.Graph) else graph), pairs(graph.edges())


def pairs(edges):
    return {frozenset(edge) for edge in edges}


def read_noting(content, name=None, **options):
    """The graph in some text or bytes, and the notes that came with it."""
    stream = io.BytesIO(content.encode() if isinstance(content, str) else content)
    stream.name = name
    with warnings.catch_warnings(record=True) as notes:
        warnings.simplefilter("always")
        graph = hybrid.read_graph(stream, **options)
    return graph, [str(note.message) for note in notes]


def read(content, name=None, **options):
    return read_noting(content, name, **options)[0]


def written(graph, format):
    stream = io.BytesIO()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", hybrid.HybridWarning)
        hybrid.write_graph(graph, stream, format=format)
    return stream.getvalue()
