import re

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

import cutapp
from cutapp import i18n
from cutapp.cutlist.plain import settings, writer
from cutapp.workshop.survey.recipes import compiled, examples
from scripts import translations
from tests.helpers import pdf_text

catalogues = pytest.mark.parametrize(
    "path", translations.CATALOGUES, ids=lambda path: path.parts[-3]
)


def test_each_portuguese_has_a_catalogue():
    assert [path.parts[-3] for path in translations.CATALOGUES] == ["pt", "pt_BR"]


@catalogues
def test_every_string_is_translated_and_compiled(path):
    catalog = translations.read(path)
    assert translations.untranslated(catalog) == [], "run scripts/translations.py and fill these in"
    assert path.with_suffix(".mo").read_bytes() == translations.compiled(catalog), (
        "run scripts/translations.py"
    )


@catalogues
def test_translations_keep_their_placeholders(path):
    messages = [message for message in translations.read(path) if message.id]
    assert messages
    for message in messages:
        assert set(re.findall(r"%\(\w+\)\w", str(message.id))) == set(
            re.findall(r"%\(\w+\)\w", str(message.string))
        )


@pytest.mark.parametrize("language", ["pt", "pt-br", i18n.AMERICAN])
def test_translated_settings_and_recipes_can_be_read(language):
    with i18n.speaking(language):
        for key in settings.SETTINGS.keys() - {"ref"}:
            assert settings.key_of(writer.setting(key, "").rstrip(": ")) == key
        assert [len(compiled(recipe)["parts"]) for recipe in examples()] == [2, 7]


def test_errors_are_translated_without_django():
    with (
        i18n.speaking("pt"),
        pytest.raises(cutapp.InputError, match=r"Linha 2: .*700 cm.* barra"),
    ):
        cutapp.plan("Ref:A:600\n700")


@pytest.mark.django_db
@pytest.mark.parametrize(("asked", "button"), [("pt-PT,pt", "Guardar"), ("pt-BR,pt", "Salvar")])
def test_page_and_pdf_follow_the_browser_with_local_numbers(client, asked, button):
    client.defaults["HTTP_ACCEPT_LANGUAGE"] = asked
    page = client.post("/", {"text": "Ref:A:650 @ 31,2\n2*180,5"}, follow=True)
    for expected in ("Compre 1 barra de 650 cm.", "Custo: 31,20.", " 180,5<", f">{button}<"):
        assert expected in page.text
    assert "180,5" in pdf_text(client.get(page.request["PATH_INFO"] + "sheet.pdf").content)


@pytest.mark.django_db
def test_the_switch_wins_over_the_browser(client):
    client.post("/language/", {"language": "pt-br"})
    assert "Planejar os cortes" in client.get("/", headers={"Accept-Language": "en"}).text


@pytest.mark.parametrize(
    ("key", "names"),
    [
        ("kerf", ["Disco", "Serra"]),
        ("trim", ["Desponte", "Refilo"]),
        ("waste", ["Sobra mínima", "Desperdício"]),
        ("costly", ["Sucata grande", "Sucata cara", "Desperdício caro"]),
    ],
)
def test_a_setting_is_written_by_its_new_name_and_read_by_its_old_one_too(key, names):
    with i18n.speaking("pt"):
        assert settings.SETTINGS[key].title() == names[0]
    assert {settings.key_of(name) for name in names} == {key}


def test_the_american_catalogue_is_up_to_date():
    def texts(catalog):
        return {message.id: message.string for message in catalog if message.id}

    stored = translations.read(translations.AMERICAN)
    assert texts(stored) == texts(translations.american_catalogue()), "run scripts/translations.py"
    assert translations.AMERICAN.with_suffix(".mo").read_bytes() == translations.compiled(stored)


@pytest.mark.parametrize(
    ("british", "american"),
    [
        ("Bars: %(bars)s, in this colour", "Sticks: %(bars)s, in this color"),
        ("An offcut, or an Offcut", "A drop, or a Drop"),
        ('<b class="offcut">offcuts</b>', '<b class="offcut">drops</b>'),
        ("Flat bar, a barrier and a bar", "Flat bar, a barrier and a stick"),
    ],
)
def test_american_words_replace_only_words(british, american):
    assert translations.in_american(british) == american


@pytest.mark.django_db
@pytest.mark.parametrize(
    ("asked", "bar", "offcuts"),
    [
        ("en-US,en;q=0.9", "stick", "Drops"),
        ("en-GB,en-US;q=0.9", "bar", "Offcuts"),
        ("de,en-US;q=0.9", "bar", "Offcuts"),
        ("en", "bar", "Offcuts"),
    ],
)
@pytest.mark.parametrize("switched", [False, True])
def test_only_an_american_browser_gets_american_words(client, asked, bar, offcuts, switched):
    client.defaults["HTTP_ACCEPT_LANGUAGE"] = asked
    if switched:
        client.post("/language/", {"language": "en"})
    page = client.post("/", {"text": "Ref:A:240in\n2*72in"}, follow=True)
    assert f"1 {bar} of" in page.text
    assert f"1 {bar} of" in pdf_text(client.get(page.request["PATH_INFO"] + "sheet.pdf").content)
    assert f">{offcuts}</a>" in client.get("/rack/").text


@pytest.mark.parametrize(("language", "word"), [("en", "bar"), (i18n.AMERICAN, "stick")])
def test_american_errors_need_no_django(language, word):
    with i18n.speaking(language), pytest.raises(cutapp.InputError, match=f"longest {word},"):
        cutapp.plan("Ref:A:600\n700")


def test_american_settings_are_read_and_claim_no_piece_names():
    assert [settings.key_of(name) for name in ("Stick", "Drop")] == ["stock", "offcut"]
    assert not any(map(settings.is_mistyped, ("Prop", "Props", "Thick")))


@pytest.mark.django_db
def test_an_american_export_is_imported_again(client):
    def read_back(language):
        client.defaults["HTTP_ACCEPT_LANGUAGE"] = language
        page = client.post("/", {"text": "Unit: in\nRef:A:gray:288\n2*72 45/45"}, follow=True)
        table = client.get(page.request["PATH_INFO"] + "list.csv").content
        preview = client.post("/import/", {"file": SimpleUploadedFile("a.csv", table)})
        return table, preview.context["text"]

    table, text = read_back("en-US")
    assert b"Stick or sheet" in table
    assert "Ref:A:gray:" in text
    assert text == read_back("en")[1]
