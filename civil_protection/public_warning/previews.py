"""A bulletin as its readers see it, or will: for the review, the phone and the paper."""

from dataclasses import dataclass
from datetime import datetime
from uuid import UUID

from civil_protection.public_warning import checking, paths, shapes
from civil_protection.public_warning.content import Content, Decision, as_alert, blocks_of
from civil_protection.public_warning.models import Bulletin, Issue, Multiplier, State
from civil_protection.public_warning.vocabulary import LANGUAGES, Audience, Kind, Level


@dataclass(frozen=True)
class Preview:
    bulletin: Bulletin
    facts: Issue | Content
    blocks: list[dict[str, str]]

    @property
    def level(self) -> Level:
        return Level(self.facts.level)

    @property
    def tone(self) -> str:
        if not self.bulletin.warning.is_real:
            return "unreal"
        return "ok" if self.bulletin.kind == Kind.ALL_CLEAR else self.level.tone

    @property
    def audiences(self) -> list[str]:
        return [str(Audience(name).label) for name in self.facts.audiences]

    @property
    def decision(self) -> Decision | None:
        return self.facts.decision if isinstance(self.facts, Content) else None

    @property
    def recipients(self) -> list[Multiplier]:
        return (
            paths.recipients(self.bulletin, self.facts) if isinstance(self.facts, Content) else []
        )

    @property
    def polygons(self) -> list[str]:
        rings = shapes.rings(self.facts.outline)
        return [" ".join(f"{y:.5f},{x:.5f}" for x, y in ring) for ring in rings]

    @property
    def stale_languages(self) -> list[str]:
        """Where a follow-up still says the old, though another language was rewritten."""
        latest = self.bulletin.warning.latest
        if latest is None or self.bulletin.kind != Kind.UPDATE or isinstance(self.facts, Issue):
            return []
        stale = [
            LANGUAGES[b["language"]] for b in self.blocks if _words(b) in map(_words, latest.blocks)
        ]
        return stale if len(stale) < len(self.blocks) else []


def preview_of(bulletin: Bulletin, *, now: datetime) -> Preview:
    """Raises the ValidationError of a draft that is not fit to go."""
    if bulletin.state == State.SENT:
        return Preview(bulletin, bulletin.issue, bulletin.issue.blocks)
    content = checking.check(bulletin, now=now)
    alert = as_alert(bulletin, content, identifier=UUID(int=0), now=now)
    return Preview(bulletin, content, blocks_of(alert))


def _words(block: dict[str, str]) -> tuple[str, str, str]:
    return block["language"], block["headline"], block["description"]
