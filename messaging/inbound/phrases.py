"""Words by which a mail gives itself away when its headers do not.

They are model-translated, and only ever a second line of defence: none of them can confirm, and
what they miss waits for review. Case, accents and punctuation do not count.
"""

import re
import unicodedata


class Phrases:
    """Whole words, parted by commas. A final * stands for any ending."""

    def __init__(self, listed: str) -> None:
        patterns = (
            _plain(phrase) + ("" if phrase.strip().endswith("*") else r"\b")
            for phrase in listed.split(",")
        )
        self._pattern = re.compile(rf"\b(?:{'|'.join(patterns)})")

    def start(self, text: str) -> bool:
        return self._pattern.match(_plain(text)) is not None

    def are(self, text: str) -> bool:
        return self._pattern.fullmatch(_plain(text)) is not None

    def occur_in(self, text: str) -> bool:
        return self._pattern.search(_plain(text)) is not None


def _plain(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text.casefold())
    bare = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return " ".join(re.findall(r"[^\W_]+", bare))


# What mail programs put before the subject.
AUTO_REPLY_SUBJECT = Phrases("""
    automatic reply, automated reply, automatic response, automated response, auto reply,
    autoreply, auto response, autoresponse, out of office, out of the office,
    automatische antwort, abwesend, abwesenheit*, nicht im büro,
    réponse automatique, absence du bureau, absent du bureau, absente du bureau,
    automatisch antwoord, afwezig*, niet aanwezig, risposta automatica, fuori sede,
    automatická odpověď, mimo kancelář, mimo kancelárie, nepřítomnost, automatikus válasz,
    házon kívül, samodejni odgovor, automatski odgovor, аутоматски одговор, răspuns automat,
    автоматичен отговор, автоматична відповідь, автоматический ответ, odpowiedź automatyczna,
    automatyczna odpowiedź, respuesta automática, resposta automática, automatiskt svar,
    automatisk svar, autosvar
""")
READ_RECEIPT_SUBJECT = Phrases("""
    read, not read, read receipt, return receipt, gelesen, nicht gelesen, lesebestätigung, lu,
    non lu, accusé de lecture, gelezen, niet gelezen, leesbevestiging, letto, non letto, přečteno,
    nepřečteno, prečítané, olvasva, elolvasva, prebrano, pročitano, citit, прочетено, прочитано,
    przeczytane
""")
# A gateway says these to every mail. But an officer may say them too.
RECEIPT = Phrases("""
    empfangsbestätigung, empfangsbestaetigung, eingangsbestätigung, eingangsbestaetigung,
    accusé de réception, ontvangstbevestiging, potvrzení o doručení, potvrzení o přijetí,
    potvrzení doručení, potvrdenie o doručení, acknowledgement of receipt,
    acknowledgment of receipt, confirmation of receipt, conferma di ricezione, confirmare de primire
""")
AUTOMATIC_TEXT = Phrases("""
    out of office, out of the office, i am away, i am currently away, i am on leave,
    i am on vacation, i am on holiday, automatic reply, automated reply, automated message,
    automatic message, automatically generated, generated automatically,
    nicht im büro, außer haus, nicht im hause, nicht im dienst, im urlaub, abwesend, abwesenheit*,
    automatisch erzeugt*, automatisch erstellt*, automatisch generiert*, automatische antwort,
    je suis absent*, actuellement absent*, message automatique, réponse automatique,
    ik ben afwezig, ben ik afwezig, niet aanwezig, automatisch bericht, automatisch gegenereerd*,
    mimo kancelář, mimo kancelárie, na dovolené, na dovolenke, automatická odpověď,
    automaticky generov*, szabadságon, házon kívül, automatikus válasz, fuori sede, sono assente,
    odsoten, odsotna, odsutan, odsutna, în concediu, mesaj automat, извън офиса, у відпустці
""")
# A code beside one of these may mean the opposite of "read and understood".
TROUBLE = Phrases("""
    unreadable, illegible, not readable, not legible, not understood, not understand,
    don't understand, cannot, can't, not confirm*, please repeat, resend, send again,
    unleserlich, unlesbar, unverständlich, nicht lesbar, nicht lesen, nicht verstanden,
    verstehe nicht, verstehen nicht, nicht öffnen, nicht bestätig*, keine bestätigung,
    wiederholen, erneut senden, illisible, pas compris, non compris, comprends pas, comprenons pas,
    pas lisible, renvoyer, onleesbaar, niet leesbaar, niet begrepen, herhalen, opnieuw,
    nečiteln*, nečitateľn*, nerozum*, neporozum*, nesrozumiteln*, nepotvrz*, opakujte, zopak*,
    olvashatatlan, nem ért*, nečitljiv*, ne razum*, ilizibil*, nu înțeleg*, illeggibile,
    нечетлив*, не разбира*, не зрозумі*
""")

# The subjects and texts of delivery reports that have no part for machines.
FAILURE = Phrases("""
    undeliver*, delivery fail*, delivery has failed, failure, failed, returned mail,
    returned to sender, not delivered, could not be delivered, couldn't be delivered,
    not able to deliver, unable to deliver, wasn't able to deliver, permanent error, unzustellbar,
    nicht zugestellt, fehlgeschlagen, non remis, non distribué, échec, onbestelbaar, niet bezorgd,
    mislukt, non recapitabile, nedoručiteln*, nedoručiteľn*, nedoručen*, kézbesíthetetlen,
    neisporučiv*, nelivrabil*, unsuccessful*, not successful*, not sent, nicht erfolgreich,
    nicht gesendet, nicht versendet, niet succesvol, niet verzonden, neúspěšn*, nebyl*, sikertelen
""")
SUCCESS = Phrases("success*, erfolgreich*, réussi*, succès, geslaagd, úspěšn*, úspešn*, sikeres*")
DELAY = Phrases("""
    delay*, warning message only, warning only, only a warning, will keep trying,
    will be retried, will continue, will retry, still undelivered, not yet been delivered,
    could not send message for past, verzöger*, retard*, vertraagd, vertraging, zpožděn*,
    oneskoren*, késik, késleltet*, ritard*
""")
FINAL = Phrases("""
    permanent error, permanent failure, permanent fatal, given up, giving up, will not be retried,
    dauerhafter fehler, permanenter fehler
""")
