"""Asking the editor's server over HTTP."""

import json
from http.client import HTTPConnection
from urllib.parse import urlsplit

import networkx as nx


def send(url, path, body=None, headers=None):
    address = urlsplit(url)
    connection = HTTPConnection(address.netloc, timeout=60)
    path = path if path.startswith("/") else address.path + path
    connection.request("GET" if body is None else "POST", path, body, headers or {})
    with connection.getresponse() as response:
        data = response.read()
    connection.close()
    return response.status, json.loads(data) if "json" in response.headers["Content-Type"] else data


def ask(server, question, status=200, **request):
    got, answer = send(server.url, f"api/{question}", json.dumps(request))
    assert got == status, answer
    return answer


def upload(server, data, name="upload.json"):
    status, answer = send(server.url, f"api/open?name={name}", data)
    assert status == 200, answer
    return answer["work"]


def work_of(edges, points):
    nodes = [{"label": str(v), "name": str(v), "x": x, "y": y} for v, (x, y) in enumerate(points)]
    return {"nodes": nodes, "edges": [{"u": u, "v": v} for u, v in edges]}


def multigraph(work, ids=None):
    g = nx.empty_graph(len(work["nodes"]), nx.MultiGraph)
    g.add_edges_from((e["u"], e["v"]) for i, e in enumerate(work["edges"]) if not ids or i in ids)
    return g


def example(server, name, *sizes):
    return ask(server, "example", name=name, sizes=sizes)["work"]
