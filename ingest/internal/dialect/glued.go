package dialect

import (
	"slices"
	"strings"
)

// labelled are the things whose ids have a known meaning.
var labelled = slices.Concat(animalWords, tagWords, scopeWords, otherIDWords)

// unglue parts a word such as "birdno" or "idwell" into a known thing and the word for its id.
func unglue(word string) []string {
	for _, id := range idWords {
		if len(id) == 1 { // "been" is no bee's number
			continue
		}
		if thing, ok := strings.CutSuffix(word, id); ok && slices.Contains(labelled, thing) {
			return []string{thing, id}
		}
		if thing, ok := strings.CutPrefix(word, id); ok && slices.Contains(labelled, thing) {
			return []string{id, thing}
		}
	}
	return []string{word}
}

// endInID are ordinary words that may name a column of few values.
var endInID = speak("valid invalid grid acid hybrid humid liquid fluid solid rigid rapid turbid lipid plasmid " +
	"centroid spheroid organoid ellipsoid colloid diploid haploid polyploid steroid geoid")

// mayEndInID reports whether a name may be that of an unknown thing with "id" glued on, as SEALID is.
func mayEndInID(name string) bool {
	const shortest = len("catid") // which leaves out uuid and a GIS's fid
	key := normal(name)
	return len(key) >= shortest && strings.HasSuffix(key, "id") && !slices.Concat(endInID, idWords, labelled).in(name)
}
