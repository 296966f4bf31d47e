"""What readers see in place of the column names and group labels of the shipped data sets."""

from lehrmodul._language import Text

COLUMNS: dict[str, Text] = {
    "COND": Text("Bedingung", "Condition"),
    "group": Text("Gruppe", "Group"),
    "intelligence": Text("Intelligenz", "Intelligence"),
    "mathematics": Text("Mathematik", "Mathematics"),
    "treatment": Text("Behandlung", "Treatment"),
    "block": Text("Block", "Block"),
    "response": Text("Zielvariable", "Response"),
    "tyre": Text("Reifen", "Tyre"),
    "car": Text("Auto", "Car"),
    "km_per_litre": Text("Kilometer pro Liter", "Kilometres per litre"),
    "sepal_length": Text("Kelchblattlänge (cm)", "Sepal length (cm)"),
    "sepal_width": Text("Kelchblattbreite (cm)", "Sepal width (cm)"),
    "petal_length": Text("Kronblattlänge (cm)", "Petal length (cm)"),
    "petal_width": Text("Kronblattbreite (cm)", "Petal width (cm)"),
    "species": Text("Art", "Species"),
    "island": Text("Insel", "Island"),
    "bill_length_mm": Text("Schnabellänge (mm)", "Bill length (mm)"),
    "bill_depth_mm": Text("Schnabelhöhe (mm)", "Bill depth (mm)"),
    "flipper_length_mm": Text("Flossenlänge (mm)", "Flipper length (mm)"),
    "body_mass_g": Text("Körpermasse (g)", "Body mass (g)"),
    "sex": Text("Geschlecht", "Sex"),
    "year": Text("Jahr", "Year"),
}

LEVELS: dict[str, Text] = {
    "ungenügend": Text("ungenügend", "insufficient"),
    "befriedigend": Text("befriedigend", "satisfactory"),
    "gut": Text("gut", "good"),
    "Adelie": Text("Adeliepinguin", "Adélie"),
    "Chinstrap": Text("Zügelpinguin", "Chinstrap"),
    "Gentoo": Text("Eselspinguin", "Gentoo"),
    "female": Text("weiblich", "female"),
    "male": Text("männlich", "male"),
}


def display_name(name: object, lang: str) -> str:
    """A column name or group label of a shipped data set in ``lang``; others stay as they are."""
    text = COLUMNS.get(str(name)) or LEVELS.get(str(name))
    return text(lang) if text else str(name)
