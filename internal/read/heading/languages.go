package heading

import (
	"slices"
	"strings"
)

// stems are the words for coordinates in the large languages. They count anywhere in a name, since
// words are inflected, and some scripts have no spaces. Those that also mean width and length, as
// Breite and Länge do, count only with their adjective.
var stems = map[Role][]string{
	Lat: {
		"latitud", "breitengrad", "geographische breite", "geografische breite", "geogr breite", "breedtegraad", "breddgrad", "breddegrad",
		"leveysaste", "szerokość geo", "szerokosc geo", "zeměpisná šířka", "широта", "enlem", "lintang", "vĩ độ", "γεωγραφικό πλάτος",
		"緯度", "纬度", "北緯", "위도", "ละติจูด", "अक्षांश", "অক্ষাংশ", "خط العرض", "دائرة العرض", "عرض جغرافیایی", "קו רוחב",
	},
	Lon: {
		"longitud", "längengrad", "laengengrad", "geographische länge", "geografische länge", "geogr länge", "lengtegraad", "längdgrad",
		"lengdegrad", "længdegrad", "pituusaste", "długość geo", "dlugosc geo", "zeměpisná délka", "долгота", "довгота", "boylam", "bujur",
		"kinh độ", "γεωγραφικό μήκος", "経度", "经度", "經度", "東経", "경도", "ลองจิจูด", "देशांतर", "देशान्तर", "দ্রাঘিমা", "خط الطول",
		"طول جغرافیایی", "קו אורך",
	},
	X: {"rechtswert", "ostwert"},
	Y: {"hochwert", "nordwert"},
}

// rangeStems only hint at a range.
var rangeStems = []string{"range", "radius", "coverage", "reach", "reichweite", "alcance", "portée", "rayon", "радиус", "半径", "半徑", "반경"}

// translated returns the one role whose stem a name has, or "".
func translated(name string) (found Role) {
	isGap := func(c rune) bool { return strings.ContainsRune(" _.-", c) }
	name = strings.Join(strings.FieldsFunc(strings.ToLower(name[:min(len(name), longestName)]), isGap), " ")
	name = strings.ReplaceAll(name, "tudinal", "") // a longitudinal speed is no longitude
	for role, list := range stems {
		if slices.ContainsFunc(list, func(stem string) bool { return strings.Contains(name, stem) }) {
			if found != "" {
				return ""
			}
			found = role
		}
	}
	return found
}

// IsTranslated reports whether a name has its role from no English word.
func IsTranslated(name string) bool {
	return translated(name) != "" && !slices.ContainsFunc(Words(name), func(word string) bool { return roleOfWord(word) == translated(name) })
}
