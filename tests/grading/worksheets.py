"""Moodle's grading worksheet, with the headers of its English and German language packs."""

import csv
import io

_FORMS = {
    "en": (
        "Identifier;Full name;Email address;Status;Grade;Maximum Grade;Grade can be changed;"
        "Last modified (submission);Last modified (grade);Feedback comments",
        "Participant {id};{name};;Submitted for grading;;{maximum}.00;Yes;"
        "Monday, 5 January 2026, 9:00 AM;-;",
    ),
    "de": (
        "ID;Vollständiger Name;E-Mail-Adresse;Status;Bewertung;Bestwertung;"
        "Bewertung kann geändert werden;Zuletzt geändert (Abgabe);Zuletzt geändert (Bewertung);"
        "Feedback als Kommentar",
        "Teilnehmer/in{id};{name};;Zur Bewertung abgegeben;;{maximum},00;Ja;"
        "Montag, 5. Januar 2026, 09:00;-;",
    ),
}


def worksheet(names, lang, maximum=100, delimiter=",", encoding="utf-8-sig"):
    """``names`` maps participant ids to full names."""
    header, row = (form.split(";") for form in _FORMS[lang])
    stream = io.StringIO()
    writer = csv.writer(stream, delimiter=delimiter, lineterminator="\n")
    writer.writerow(header)
    for id, name in names.items():
        writer.writerow(cell.format(id=id, name=name, maximum=maximum) for cell in row)
    return stream.getvalue().encode(encoding)


def rows(content):
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"), newline="")))
