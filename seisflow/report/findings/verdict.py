"""What a report concludes, in the order in which it is read."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Verdict:
    headline: str  # one plain sentence
    figure: str = ""  # the number that the user came for, with its uncertainty
    advice: tuple[str, ...] = ()  # what to do next
    cautions: tuple[str, ...] = ()  # each puts the number in doubt, and names its cure
    assumptions: tuple[str, ...] = ()  # what the user chose
    findings: tuple[str, ...] = ()  # the rest


def unbuilt_verdict(problem: str) -> Verdict:
    return Verdict("No verdict: the building could not be designed or modelled.", cautions=(problem,))


def stamped(sentence: str, stamp: str) -> str:
    return f"{sentence} ({stamp.lower()})." if stamp else f"{sentence}."
