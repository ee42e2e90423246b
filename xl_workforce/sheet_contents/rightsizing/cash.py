"""A change in cost in words, with money that leaves the agency apart from fares and from penalties."""

from xl_workforce.models.rightsizing import BudgetYear
from xl_workforce.sheet_contents.phrases import listed, money

NOT_CASH = "penalties (not cash)"


def three_parts(change: BudgetYear) -> dict[str, float]:
    """The three parts of a net financial impact, under the names that results give them."""
    return {
        "spending_change": change.spending,
        "lost_fares_change": change.lost_fares,
        "penalty_change": change.penalties,
    }


def net(change: BudgetYear, currency: str) -> str:
    """The net gain or cost in words. Penalties are a price of the user's choosing, so they never lead it."""
    real, total = change.spending + change.lost_fares, change.total_cost
    if abs(change.penalties) < 0.5:
        return gain_or_cost(total, currency)
    if abs(change.penalties) > abs(real):
        return f"{gain_or_cost(real, currency)} before penalties"
    if money(real, currency) == money(total, currency):
        return gain_or_cost(real, currency)
    return f"{gain_or_cost(real, currency)}, or {money(total, currency)} with penalties"


def gain_or_cost(change: float, currency: str) -> str:
    """`a net gain of $53,000`, `a net cost of $7,000` or `no net change`."""
    if abs(change) < 0.5:
        return "no net change"
    return f"a net {'gain' if change < 0 else 'cost'} of {money(change, currency)}"


def decision(change: BudgetYear, currency: str) -> str:
    """`spend $2.70 million more on crews to recover $4.10 million of fares`."""
    gains, losses = [], []
    for amount, what, better, worse in (
        (change.lost_fares, "fares", "recover", "lose"),
        (change.penalties, NOT_CASH, "avoid", "incur"),
    ):
        if amount <= -0.5:
            gains.append(f"{better} {money(amount, currency)} of {what}")
        elif amount >= 0.5:
            losses.append(f"{worse} {money(amount, currency)} of {what}")
    spends_more, text = change.spending >= 0.5, "spend the same on crews"
    if abs(change.spending) >= 0.5:
        text = f"spend {money(change.spending, currency)} {'more' if spends_more else 'less'} on crews"
    if gains:
        text += f"{' to' if spends_more else ', and'} {listed(gains)}"
    if losses:
        text += f", {'and' if spends_more and not gains else 'but'} {listed(losses)}"
    return text


def effects(change: BudgetYear, currency: str) -> str:
    """`spending rises by $2.70 million and lost fares fall by $4.10 million: a net gain of $1.40 million`."""
    moves = [
        f"{subject} {'fall' if amount < 0 else 'rise'}{ending} by {money(amount, currency)}"
        for subject, ending, amount in (
            ("spending", "s", change.spending),
            ("lost fares", "", change.lost_fares),
            (NOT_CASH, "", change.penalties),
        )
        if abs(amount) >= 0.5
    ]
    if not moves:
        return "cost does not change"
    if abs(change.spending) < 0.5:
        return listed(["spending does not change", *moves])
    return listed(moves) + (f": {net(change, currency)}" if len(moves) > 1 else "")


def totals(cost: BudgetYear, currency: str) -> str:
    """`$392 million of spending and $5.10 million of lost fares`."""
    parts = ((cost.lost_fares, "lost fares"), (cost.penalties, NOT_CASH))
    others = (f"{money(amount, currency)} of {what}" for amount, what in parts if amount >= 0.5)
    return listed([f"{money(cost.spending, currency)} of spending", *others])
