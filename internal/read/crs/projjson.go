package crs

import (
	"cmp"
	"encoding/json"
	"math"
	"strings"
)

type projJSON struct {
	Type, Name string
	Source     *projJSON `json:"source_crs"`
	Base       *projJSON `json:"base_crs"`
	Components []projJSON
	Datum      jsonDatum
	Ensemble   jsonDatum `json:"datum_ensemble"`
	Conversion struct {
		Method     struct{ Name string }
		Parameters []struct {
			Name  string
			Value json.RawMessage
			Unit  jsonUnit
		}
	}
	System struct {
		Axis []struct{ Unit jsonUnit }
	} `json:"coordinate_system"`
	ID struct {
		Authority string
		Code      json.RawMessage
	}
}

type jsonDatum struct {
	Ellipsoid struct {
		Axis       jsonMeasure `json:"semi_major_axis"`
		Radius     jsonMeasure
		Flattening float64 `json:"inverse_flattening"`
	}
	Meridian struct{ Longitude jsonMeasure } `json:"prime_meridian"`
}

// A jsonMeasure is a bare number of metres or degrees, or an object with a value and its unit.
type jsonMeasure struct {
	Value float64
	Unit  jsonUnit
}

func (m *jsonMeasure) UnmarshalJSON(data []byte) error {
	if json.Unmarshal(data, &m.Value) == nil {
		return nil
	}
	type fields jsonMeasure // without this method
	return json.Unmarshal(data, (*fields)(m))
}

// in returns the value in the unit of a bare number, which has so many metres or radians.
func (m jsonMeasure) in(unit float64) float64 {
	if m.Unit <= 0 {
		return m.Value
	}
	return m.Value * float64(m.Unit) / unit
}

// A jsonUnit is in metres or radians. It is 0 if it is not given, and -1 if it is not known.
type jsonUnit float64

func (u *jsonUnit) UnmarshalJSON(data []byte) error {
	var unit struct {
		Name   string
		Factor float64 `json:"conversion_factor"`
	}
	if json.Unmarshal(data, &unit.Name) != nil {
		if err := json.Unmarshal(data, &unit); err != nil {
			return err
		}
	}
	named := map[string]float64{"metre": 1, "unity": 1, "degree": degree, "foot": 0.3048, "US survey foot": 1200.0 / 3937}
	if *u = jsonUnit(cmp.Or(unit.Factor, named[unit.Name], -1)); unit.Name == "unknown" && *u == 1 {
		*u = 0
	}
	return nil
}

func parseJSON(text string) System {
	var p projJSON
	if json.Unmarshal([]byte(text), &p) != nil {
		return System{Kind: Unknown, Name: "malformed PROJJSON"}
	}
	return p.system()
}

func (p *projJSON) system() System {
	return p.defined().identified(p.ID.Authority, strings.Trim(string(p.ID.Code), `"`))
}

// unit returns that of an axis.
func (p *projJSON) unit(axis int) float64 {
	if p.Source != nil {
		return p.Source.unit(axis)
	} else if axis >= len(p.System.Axis) {
		return 0
	}
	return float64(p.System.Axis[axis].Unit)
}

func (p *projJSON) defined() (s System) {
	switch unit := p.unit(0); {
	case p.Source != nil:
		return p.Source.system()
	case len(p.Components) > 0:
		if s = p.Components[0].system(); len(p.Components) > 1 {
			s.Height = heightUnit(p.Components[1].unit(0))
		}
		return s
	case p.Type == "GeographicCRS" && (unit == 0 || isDegree(unit)):
		datum := cmp.Or(p.Datum, p.Ensemble)
		s = degrees(p.Name, cmp.Or(datum.Ellipsoid.Axis, datum.Ellipsoid.Radius).in(1), datum.Meridian.Longitude.in(degree))
	case p.Type != "ProjectedCRS" && p.Type != "EngineeringCRS" || unit < 0:
		return System{Kind: Unknown, Name: p.Name}
	default:
		s = p.projection().system(p.Name)
	}
	if p.unit(2) != 0 {
		s.Height = heightUnit(p.unit(2))
	}
	return s
}

func isDegree(radians float64) bool { return math.Abs(radians/degree-1) < 1e-6 }

func (p *projJSON) projection() projection {
	found := projection{family: familyOf(p.Conversion.Method.Name), unit: p.unit(0)}
	if found.family == webMercator {
		found.unit = cmp.Or(found.unit, 1)
	}
	for _, parameter := range p.Conversion.Parameters {
		found.set(parameter.Name, number(string(parameter.Value)), float64(parameter.Unit))
	}
	if p.Base != nil {
		e := cmp.Or(p.Base.Datum, p.Base.Ensemble).Ellipsoid
		found.axis, found.flattening = cmp.Or(e.Axis, e.Radius).in(1), e.Flattening
		if e.Axis.Value != 0 && e.Flattening == 0 {
			found.axis = 0 // given by two axes, so not that of WGS84
		}
	}
	return found
}
