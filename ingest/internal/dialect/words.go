package dialect

import (
	"regexp"
	"slices"
	"strings"
)

var wordPattern = regexp.MustCompile(`\p{Lu}+s?\b|\p{Lu}\p{Ll}+|\p{Lu}+|[\p{Ll}\p{Lo}]+`)

// words splits a name such as "Item3.TimeStamp" or "bird_ID" into lower-case words, without any unit.
func words(name string) []string {
	name, _ = cutUnit(name)
	found := wordPattern.FindAllString(acronymEnd.ReplaceAllString(strings.ReplaceAll(name, "_", " "), "$1 $2"), -1)
	var all []string
	for _, word := range found {
		all = append(all, unglue(strings.ToLower(word))...)
	}
	return all
}

var acronymEnd = regexp.MustCompile(`(\p{Lu})(\p{Lu}\p{Ll}{2})`)

// A vocabulary is a set of words.
type vocabulary []string

func speak(list string) vocabulary { return strings.Fields(list) }

// in reports whether a name has one of the words.
func (v vocabulary) in(name string) bool {
	return slices.ContainsFunc(words(name), func(word string) bool { return slices.Contains(v, word) })
}

// names reports whether a name is one of the words, alone or with the words of a label, as "Well No." is.
func (v vocabulary) names(name string) bool {
	rest := slices.DeleteFunc(words(name), func(word string) bool { return slices.Contains(labelWords, word) })
	return slices.Contains(v, strings.Join(rest, ""))
}

var (
	idWords    = speak("id ids identifier identity name no nr num number n index idx label code")
	labelWords = append(speak("metadata local is type"), idWords...)
	// animalWords name an individual or what it wears for life, and tagWords what can be moved to another.
	animalWords = speak("ind indiv individual animal band ring bird fish worm fly larva mouse rat bee ant bacterium organism specimen tracking")
	tagWords    = speak("tag collar device logger transmitter ptt deployment unit serial")
	// scopeWords name what ids start again in.
	scopeWords = speak("arena well study plate dish experiment movie film video fov fieldofview scene series replicate")
	// otherIDWords name what has ids of its own, and is no individual.
	otherIDWords   = speak("frame time timepoint image slice event spot detection point row record fix line sensor class species site location trial session run group condition treatment file sample channel camera parent")
	correctedWords = speak("fixed corrected curated validated edited")

	timeWords  = speak("time timestamp timepoint datetime date gmt utc sec secs seconds elapsed epoch clock zeit temps tiempo")
	frameWords = speak("frame frames image sample step timestep tick iteration fr")
	// stepWords mark a coordinate as a change of position.
	stepWords = speak("dx dy vx vy delta step displacement velocity speed")

	measureWords = speak("area size mass speed velocity distance length width height radius angle intensity quality score signal")

	// A row is left out where a column of the first kind is true, or one of the second false.
	badWords  = speak("ignore ignored outlier hidden exclude excluded deleted rejected invalid lost missing virtual interpolated")
	goodWords = speak("valid detected")

	partWords = speak("keypoint keypoints bodypart bodyparts part node landmark joint marker")
	anatomy   = speak("snout nose head neck tail tailbase thorax abdomen centroid center centre body spine ear")
)
