"""What a release offered that today's surface does not. An addition is no break."""


def breaks(released, today, place=()):
    where = " > ".join(map(str, place))
    # Demanding more is the one addition that stops a user's program or file.
    met = [set(each.split(" or ")) for each in released.get("requires", ())]
    for demand in today.get("requires", ()):
        if not any(each <= set(demand.split(" or ")) for each in met):
            yield f"{where}: {demand} is required, and was not"
    for name, offered in released.items():
        given = today.get(name)
        if name == "requires":
            continue
        if name == "in_order":
            if (start := (given or [])[: len(offered)]) != offered:
                yield f"{where}: must start with {offered}, and starts with {start}"
        elif isinstance(offered, list) and name != "default":
            given = [*(given or ()), *(today.get("in_order", ()) if name == "by_name" else ())]
            yield from (
                f"{where} > {name}: {each} is gone" for each in offered if each not in given
            )
        elif name not in today:
            yield f"{where}: {name} is gone"
        elif isinstance(offered, dict) and name != "default":
            yield from breaks(offered, given, (*place, name))
        elif given != offered:
            yield f"{where} > {name}: was {offered!r}, and is {given!r}"
