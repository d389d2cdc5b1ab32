import re

from symgrad.writeup.sentences import GAP, load_sentences


def test_both_languages_have_the_same_sentences_with_the_same_gaps():
    english, french = load_sentences("en"), load_sentences("fr")
    assert english.keys() == french.keys()
    words = {key.rpartition(".")[2] for key in english if key.startswith("words.")}
    differing = [
        key
        for key in english
        if set(GAP.findall(english[key])) - words != set(GAP.findall(french[key])) - words
    ]
    assert differing == []


def test_french_punctuation():
    assert [
        key for key, text in load_sentences("fr").items() if re.search(r"[a-zé}] ?[:;?!](?: |$)|'", text)
    ] == []
