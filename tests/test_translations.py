import re

import pytest

import cutapp
from cutapp import i18n
from cutapp.cutlist.plain import settings, writer
from cutapp.workshop.survey.recipes import compiled, examples
from scripts import translations
from tests.helpers import pdf_text

catalogues = pytest.mark.parametrize(
    "path", translations.CATALOGUES, ids=lambda path: path.parts[-3]
)
portuguese = pytest.mark.parametrize("language", ["pt", "pt-br"])


def test_every_language_has_a_catalogue():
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


@portuguese
def test_translated_settings_and_recipes_can_be_read(language):
    with i18n.speaking(language):
        for key in settings.SETTINGS.keys() - {"ref"}:
            assert settings.key_of(writer.setting(key, "").rstrip(": ")) == key
        assert [len(compiled(recipe)["parts"]) for recipe in examples()] == [2, 7]


def test_errors_are_translated_without_django():
    with (
        i18n.speaking("pt"),
        pytest.raises(cutapp.InputError, match=r"Linha 1: “1\.250” pode querer dizer 1250 ou 1,25"),
    ):
        cutapp.plan("2*1.250")


@pytest.mark.django_db
@pytest.mark.parametrize(("asked", "button"), [("pt-PT,pt", "Guardar"), ("pt-BR,pt", "Salvar")])
def test_page_and_pdf_follow_the_browser_with_local_numbers(client, asked, button):
    client.defaults["HTTP_ACCEPT_LANGUAGE"] = asked
    page = client.post("/", {"text": "Ref:A:650 @ 31,2\n2*180,5"}, follow=True)
    for expected in ("Compre 1 barra de 650 cm.", "Custo: 31,20.", " 180,5<", f">{button}<"):
        assert expected in page.text
    assert "A 180,5 361" in pdf_text(client.get(page.request["PATH_INFO"] + "sheet.pdf").content)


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
        ("costly", ["Sucata cara", "Desperdício caro"]),
    ],
)
def test_a_setting_is_written_by_its_new_name_and_read_by_its_old_one_too(key, names):
    with i18n.speaking("pt"):
        assert settings.SETTINGS[key].title() == names[0]
    assert {settings.key_of(name) for name in names} == {key}
