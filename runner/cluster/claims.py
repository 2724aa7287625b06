"""How campaigns share a cluster, and what they ask of its autoscaler.

Each keeps a claim in Ray's key-value store, and works out its own share from all the claims.
"""

import json
import secrets
import time
from collections import deque
from collections.abc import Mapping
from typing import NamedTuple

import ray
from ray.autoscaler.sdk import request_resources
from ray.experimental import internal_kv

from runner.cluster.protocol import Census

NAMESPACE = "pdsbench-claims"
LAPSE_SECONDS = 60
"""A claim that is not renewed is that of a dead launcher."""
MOST_REQUESTED = 10_000
REMEMBERED = 15


class _Claim(NamedTuple):
    wanted: int
    held: int
    renewed_at: float


class Claims:
    def __init__(self) -> None:
        self._name = secrets.token_hex(8).encode()
        self._requested: int | None = None
        # Cores that other programs hold cannot be shared. A core whose worker is just starting looks
        # like one of them, so the most that was lately within reach counts.
        self._within_reach: deque[int] = deque(maxlen=REMEMBERED)

    def renew(self, wanted: int, held: int) -> Census:
        claim = _Claim(wanted, held, time.time())
        internal_kv._internal_kv_put(self._name, json.dumps(claim), namespace=NAMESPACE)
        claims = _live_claims() | {self._name: claim}
        self._request(claims)
        cores_of = {node["NodeID"]: node["Resources"].get("CPU", 0) for node in ray.nodes() if node["Alive"]}
        share = cores = int(sum(cores_of.values()))
        if len(claims) > 1:
            free = int(ray.available_resources().get("CPU", 0))
            self._within_reach.append(free + sum(claim.held for claim in claims.values()))
            wants = {name: claim.wanted for name, claim in claims.items()}
            share = fair_shares(min(cores, max(self._within_reach)), wants)[self._name]
        return Census(max(share, 1), cores, frozenset(node for node, count in cores_of.items() if count >= 1))

    def withdraw(self) -> None:
        if self._requested is not None:
            internal_kv._internal_kv_del(self._name, namespace=NAMESPACE)
            self._request(_live_claims())
            self._requested = None

    def _request(self, claims: Mapping[bytes, _Claim]) -> None:
        """A cluster has one request, which each call replaces. So it is made for all campaigns at once."""
        cores = min(sum(claim.wanted for claim in claims.values()), MOST_REQUESTED)
        if cores != self._requested:
            request_resources(num_cpus=cores)
            self._requested = cores


def fair_shares(cores: int, wanted: Mapping[bytes, int]) -> dict[bytes, int]:
    """Equal parts, and what one cannot use goes to the others."""
    shares: dict[bytes, int] = {}
    for name in sorted(wanted, key=lambda name: (min(wanted[name], cores), name)):
        shares[name] = min(wanted[name], (cores - sum(shares.values())) // (len(wanted) - len(shares)))
    return shares


def _live_claims() -> dict[bytes, _Claim]:
    claims = {}
    for name in internal_kv._internal_kv_list(b"", namespace=NAMESPACE):
        if stored := internal_kv._internal_kv_get(name, namespace=NAMESPACE):
            claim = _Claim(*json.loads(stored))
            if time.time() - claim.renewed_at < LAPSE_SECONDS:
                claims[name] = claim
            else:
                internal_kv._internal_kv_del(name, namespace=NAMESPACE)
    return claims
