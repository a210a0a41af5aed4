package viewer

import (
	"math"
	"strconv"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/levyfit/levyfit/ingest"
)

// These are colours of js/colours.js. Coloured by track, the first track is blue and the second vermilion.
const blue, vermilion, orange, paleOrange, black = 0x0072b2, 0xd55e00, 0xe69f00, 0xf4d48c, 0x1a1a1a

func TestInChromium(t *testing.T) {
	ctx := newTab(t).ctx
	for name, test := range map[string]func(tab){
		"clicks": testClicks, "moves": testMoves, "time": testTime, "search": testSearch, "links": testLinks, "planes": testPlanes, "thinned": testThinned,
	} {
		t.Run(name, func(t *testing.T) { test(tab{t, ctx}) })
	}
}

// openPair shows two movers, each in its own colour. The second has markup for an id, and a point that was dropped.
func (b tab) openPair() {
	rows := stairs("007", 0, -1) + stairs(markup, 50, 10)
	b.open(withRuns(bare(read(b.t, rows, ingest.Options{Spikes: "drop"}))), PageFile)
	b.typeIn("#colour", kb.End)
}

func testClicks(b tab) {
	b.openPair()
	b.wantText("h1", markup)
	first, second := b.find("#map", blue), b.find("#map", vermilion)
	b.do(chromedp.MouseClickXY(second.X, second.Y))
	b.wantText("#chosen", "Track "+markup, "from 0 to 60 points 60", "turns 1 rests 1 dropped points 1")
	for canvas, colours := range map[string][]int{"#map": {blue, orange}, "#chart": {blue, paleOrange, vermilion, black}} {
		for _, colour := range colours {
			if b.find(canvas, colour).Pixels == 0 {
				b.t.Errorf("%s has no mark in the colour %06x", canvas, colour)
			}
		}
	}
	spike := b.find("#chart", vermilion)
	b.do(chromedp.MouseClickXY((spike.Left+spike.X)/2, spike.Y))
	if frame := evaluate[float64](b, `document.querySelector("#time").valueAsNumber`); frame != 10 {
		b.t.Errorf("a click on the dropped point went to frame %g, want 10", frame)
	}
	b.do(chromedp.Reload())
	b.wantText("#chosen-id", markup)
	b.click("#fit")
	b.do(chromedp.MouseClickXY(first.X, first.Y))
	b.wantText("#chosen", "Track 007", "mean speed 0.833", "dropped points 0")
	b.click("#release")
	b.wantText("#hint", "Click a track")
}

func testMoves(b tab) {
	b.openPair()
	before := b.find("#map", blue)
	b.do(chromedp.DragAndDropXY(before.X, before.Y, before.X+60, before.Y))
	b.wantText("#hint", "Click a track")
	// Smoothing blurs a line's end by a pixel or two.
	near := func(what string, got, want float64) {
		if math.Abs(got-want) > 3 {
			b.t.Errorf("%s is %g pixels, want %g", what, got, want)
		}
	}
	near("the move by dragging", b.find("#map", blue).X-before.X, 60)
	b.click("#zoom-out")
	smaller := b.find("#map", blue)
	near("the width after zooming out", smaller.X-smaller.Left, (before.X-before.Left)/1.5)
	b.click("#fit")
	near("the move after showing all", b.find("#map", blue).X-before.X, 0)
}

func testTime(b tab) {
	b.openPair()
	whole := b.find("#map", blue).Pixels
	b.click("#time")
	b.wantText("#now", "time 30")
	half := b.find("#map", blue).Pixels
	b.typeIn("#trail", kb.End)
	if resting := b.find("#map", blue).Pixels; half < whole/4 || half > 0.6*whole || resting > half/10 {
		b.t.Errorf("the track has %g pixels, %g of them by half time, and %g in its rest", whole, half, resting)
	}
	b.click("#play")
	b.wantText("#play", "Pause")
	b.typeIn("#time", kb.Home)
	b.wantText("main", "Play time 0")
}

func testSearch(b tab) {
	b.openPair()
	b.typeIn("#query", "<IMG")
	b.wantText("#matches", markup)
	b.click("#matches button")
	b.wantText("#chosen-id", markup)
	b.typeIn("#query", "><b>")
	b.wantText("#matches", "No track on this page is called “<IMG><b>”")
	if n := evaluate[int](b, `document.querySelectorAll("img, b").length`); n > 0 {
		b.t.Errorf("text became %d elements", n)
	}
	b.openPair()
	b.typeIn("#query", "007"+kb.Enter)
	b.wantText("#chosen-id", "007")
}

func testLinks(b tab) {
	r := bare(read(b.t, stairs("007", 0, -1)+stairs(markup, 50, 10), ingest.Options{}))
	b.open(r, Mentions(r)[0].Link())
	b.wantText("#chosen", "Track "+markup, "suspected spikes 1", "show no runs")
	b.wantText("#now", "time 10")
	b.click("#release")
	b.click("#links a")
	b.wantText("#chosen-id", markup)
}

func testPlanes(b tab) {
	for dim := 1; dim <= 3; dim++ {
		b.open(inDishes(dim), PageFile)
		b.wantText("#legend", "mm/s or more", "a wall, or the rim")
		walls := b.find("#map", black).Pixels
		if dim == 3 {
			b.typeIn("#plane", kb.End)
			if side := b.find("#map", black).Pixels; side < 100 || side == walls {
				b.t.Errorf("the walls have %g pixels from above, and %g from the side", walls, side)
			}
		}
		b.click("#outline")
		if left := b.find("#map", black).Pixels; walls < 100 || left > 0 {
			b.t.Errorf("%dD: the walls have %g pixels, and %g when hidden", dim, walls, left)
		}
	}
}

func testThinned(b tab) {
	b.open(bare(crowd(1, 2*mostPoints, 2, strconv.Itoa)), PageFile+"#track=0")
	b.wantText("header", "thinned", "about 1 point in 3")
	b.wantText("#chosen", "points 420,000", "thinned to 140,002 points")
}
