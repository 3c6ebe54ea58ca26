"""Steers drivers round queues, closures and fire.

    evacsim demo --controller "python3 examples/python/guide.py"

It times each link by the vehicles on it, searches back from the shelters, and
gives a new route to those for whom that saves enough.
"""

from __future__ import annotations

import heapq
import json
import math
import sys
from collections import Counter
from typing import Any

Message = dict[str, Any]

HEADWAY_S = 4.0  # what each vehicle that waits in a lane costs those behind it
CRAWL_MPS = 2.0
STALE_S = 120  # by radio, the last news of a vehicle stays after it has arrived
WORTHWHILE = 0.7  # a new route must take less than this share of the old one's time
TURNS = 4  # a vehicle is advised at every fourth view, or all would make for the same gap


def link_times(links: list[Message], view: Message) -> list[float]:
    cars = view["vehicles"]
    waiting = Counter(
        link
        for link, status, speed, age in zip(cars["link"], cars["status"], cars["speed_mps"], cars["age_s"])
        if status in ("driving", "joining") and speed < CRAWL_MPS and age <= STALE_S
    )
    times = [
        link["length_m"] / link["limit_mps"] + HEADWAY_S * waiting[link["id"]] / max(link["lanes"], 1)
        for link in links
    ]
    for link in view["blocked"]:
        times[link] = math.inf
    return times


def search(links: list[Message], goals: list[int], times: list[float]) -> dict[int, int | None]:
    """Gives each link's successor on the quickest way to any goal, and None for a goal."""
    before: list[list[int]] = [[] for _ in links]
    for each in links:
        for then in each["next"]:
            before[then].append(each["id"])
    onward: dict[int, int | None] = {}
    frontier = sorted((times[link], link, link) for link in goals)
    while frontier:
        seconds, link, then = heapq.heappop(frontier)
        if link not in onward and seconds < math.inf:
            onward[link] = None if then == link else then
            for earlier in before[link]:
                heapq.heappush(frontier, (seconds + times[earlier], earlier, link))
    return onward


def advise(town: Message, view: Message) -> list[Message]:
    times, cars = link_times(town["links"], view), view["vehicles"]
    shelter_on = {
        spot["link"]: shelter["id"]
        for shelter in town["shelters"]
        for spot in shelter["access"]
        if not view["shelters"][shelter["id"]]["refuses"]
    }
    onward = search(town["links"], list(shelter_on), times)
    turn = round(view["time_s"] / town["interval_s"])
    orders: list[Message] = []
    for vehicle, station, old, age in zip(cars["id"], cars["station"], cars["route"], cars["age_s"]):
        # One that is bound for a station needs it.
        if (vehicle + turn) % TURNS or station is not None or age > STALE_S or not old or old[0] not in onward:
            continue
        new = [old[0]]
        while (then := onward[new[-1]]) is not None:
            new.append(then)
        if sum(times[link] for link in new) < WORTHWHILE * sum(times[link] for link in old):
            orders.append({"order": "route", "vehicle": vehicle, "links": new})
            orders.append({"order": "shelter", "vehicle": vehicle, "shelter": shelter_on[new[-1]]})
    return orders


def main() -> None:
    town = json.loads(sys.stdin.buffer.readline())
    print(json.dumps({"protocol": 1, "vehicles": "routes"}), flush=True)
    for line in sys.stdin.buffer:
        view = json.loads(line)
        if view["type"] == "view":
            town.update(view.get("map", {}))
            print(json.dumps({"time_s": view["time_s"], "orders": advise(town, view)}), flush=True)


if __name__ == "__main__":
    main()
