package web

import (
	"fmt"
	"net/url"
	"regexp"
	"strings"
)

// A Basemap is a street map that the page can show behind Earth data. Only the
// browser asks for its tiles, and only once the user has turned it on.
type Basemap struct {
	URL    string `json:"url"`
	Credit string `json:"credit"`
	// Licence is the page that the credit links to, if one is known.
	Licence string `json:"licence,omitempty"`
	origin  string
}

const openStreetMapLicence = "https://www.openstreetmap.org/copyright"

// plainHost matches what a content security policy can name.
var plainHost = regexp.MustCompile(`^[A-Za-z0-9.-]+(:[0-9]+)?$`)

// NewBasemap checks the template of a source of XYZ tiles. Without a credit, the
// page names the host.
func NewBasemap(template, credit string) (*Basemap, error) {
	example := strings.NewReplacer("{z}", "0", "{x}", "0", "{y}", "0").Replace(template)
	u, err := url.Parse(example)
	complete := strings.Contains(template, "{z}") && strings.Contains(template, "{x}") && strings.Contains(template, "{y}")
	if err != nil || !complete || strings.ContainsAny(example, "{}") || u.Scheme != "http" && u.Scheme != "https" || !plainHost.MatchString(u.Host) {
		return nil, fmt.Errorf("cannot take tiles from %q; write it like https://tiles.example.org/{z}/{x}/{y}.png, with no other braces", template)
	}
	if credit == "" {
		credit = "Street map from " + u.Hostname()
	}
	b := &Basemap{URL: template, Credit: credit, origin: u.Scheme + "://" + u.Host}
	if strings.Contains(strings.ToLower(credit), "openstreetmap") || strings.HasSuffix(u.Hostname(), ".openstreetmap.org") {
		b.Licence = openStreetMapLicence
	}
	return b, nil
}
