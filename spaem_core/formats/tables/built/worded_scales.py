"""Answers that a questionnaire gives in words, as the numbers that they stand for."""

_SCALES = (
    "strongly disagree, disagree, somewhat disagree, neutral, somewhat agree, agree, strongly agree",
    "never, rarely, sometimes, often, always",
    "no, yes",
    "false, true",
)
_SYNONYMS = {
    "neither agree nor disagree": "neutral",
    "undecided": "neutral",
    "slightly disagree": "somewhat disagree",
    "slightly agree": "somewhat agree",
    "seldom": "rarely",
}

POINTS = {word: point for scale in _SCALES for point, word in enumerate(scale.split(", "), 1)}
POINTS |= {word: POINTS[meaning] for word, meaning in _SYNONYMS.items()}
