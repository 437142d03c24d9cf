package words

import "testing"

func TestShareHasNoFalseDigits(t *testing.T) {
	for want, of := range map[string][2]float64{
		"518,827 of 614,449 (84.4%)":     {518_827.31, 614_449},
		"0.3 of 0.9 (33.3%)":             {0.30000000000000004, 0.9},
		"99,999 of 100,000 (over 99.9%)": {99_999, 100_000},
		"1 of 100,000 (under 0.1%)":      {1, 100_000},
		"7 of 7 (100%)":                  {7, 7},
		"0 of 0":                         {0, 0},
	} {
		if got := Share(of[0], of[1]); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
