"""The weights by which readings of location codes are scored."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Oddity:
    """How unusual each trait of a reading would be, in log odds. The reading with the least sum wins."""

    no_aisle: float = 5.0
    one_aisle: float = 2.0
    aisle_of_several_fields: float = 1.0
    shared_field_in_aisle: float = 1.2
    numbered_after_letters: float = 0.6
    """Letters tell the aisles apart, and yet digits are needed too."""
    lettered_after_number: float = 0.6
    unpadded_aisle_number: float = 2.0
    no_bay: float = 6.0
    one_bay: float = 2.0
    lettered_bay: float = 0.5
    lettered_aisle_and_bay: float = 2.5
    few_last_digits: float = 2.0
    """10 11 12 20 21 22 is two numbers, and not one."""
    one_digit_bay: float = 0.7
    long_level: float = 1.0
    position: float = 0.4
    position_without_level: float = 1.0
    level_before_bay: float = 3.0
    counted_from_zero: float = 0.5
    counted_in_tens: float = 0.7
    unexplained: float = 3.0
    sides_as_usual: float = -3.0
    two_other_sides: float = 1.5
    as_labelled: float = -2.0
    against_label: float = 3.0
    against_column: float = 10.0
    impossible: float = 20.0
    out_of_proportion: float = 2.0
    """For each factor of e in too many things, in gaps between them, or in more levels than bays."""
    cut_within_field: float = 0.7
    cut_within_run: float = 0.3
    cut_within_short_number: float = 1.0
    cut_after_constant: float = 2.0
    cut_after_padding: float = 1.5
    """In 04050 the middle zero pads the level, and does not end the bay."""
