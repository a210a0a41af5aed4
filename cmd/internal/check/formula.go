package check

import (
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/levyfit/levyfit/cmd/internal/pipeline"
	"github.com/levyfit/levyfit/fit"
	"github.com/levyfit/levyfit/internal/quantity"
)

// formulaTolerance is relative. It leaves room for small effects that a formula omits.
const formulaTolerance = 0.01

// A formula computes a number from estimates, or NaN if one that it needs is absent or open.
type formula func(*fit.Estimates) float64

// formulaRule holds an estimate to a formula of the others. Sampling error is on
// both sides alike, so it finds a wrong constant that any honest range would pass.
func formulaRule(key, source string) (rule, error) {
	if strings.Contains(source, "^") || strings.Contains(source, "**") {
		return rule{}, errors.New("write a power as pow(x, y)")
	}
	tree, err := parser.ParseExpr(strings.Join(strings.Fields(source), " "))
	if err != nil {
		return rule{}, fmt.Errorf("%q is no formula; write one such as mu * psi / (1 - psi)", source)
	}
	f, err := compile(tree)
	return rule{"formulas." + key, func(r *pipeline.Results) (bool, string, string) {
		q, want := lookUp(r, "estimates", key), f(&r.Estimates)
		if math.IsNaN(want) || math.IsInf(want, 0) {
			return false, spellValue(q), source + ", which has no value here"
		}
		return quantity.Known(q) && math.Abs(q.Value-want) <= formulaTolerance*math.Abs(want), spellValue(q), spell(want) + " = " + source
	}}, err
}

var (
	functions = map[string]func(float64) float64{"sqrt": math.Sqrt, "exp": math.Exp, "log": math.Log, "sin": math.Sin, "cos": math.Cos, "Gamma": math.Gamma}
	operators = map[token.Token]func(x, y float64) float64{
		token.ADD: func(x, y float64) float64 { return x + y }, token.SUB: func(x, y float64) float64 { return x - y },
		token.MUL: func(x, y float64) float64 { return x * y }, token.QUO: func(x, y float64) float64 { return x / y },
	}
)

func compile(node ast.Expr) (formula, error) {
	switch n := node.(type) {
	case *ast.ParenExpr:
		return compile(n.X)
	case *ast.Ident:
		return variable(n.Name)
	case *ast.BasicLit:
		if v, err := strconv.ParseFloat(n.Value, 64); err == nil {
			return func(*fit.Estimates) float64 { return v }, nil
		}
	case *ast.UnaryExpr:
		if n.Op == token.SUB {
			return apply(func(x float64) float64 { return -x }, n.X)
		}
	case *ast.BinaryExpr:
		if op := operators[n.Op]; op != nil {
			return combine(op, n.X, n.Y)
		}
	case *ast.CallExpr:
		if name, ok := n.Fun.(*ast.Ident); ok && name.Name == "pow" && len(n.Args) == 2 {
			return combine(math.Pow, n.Args[0], n.Args[1])
		} else if ok && functions[name.Name] != nil && len(n.Args) == 1 {
			return apply(functions[name.Name], n.Args[0])
		}
	}
	return nil, fmt.Errorf("a formula may hold numbers, estimates, + - * /, pow(x, y), and %s of one number", strings.Join(slices.Sorted(maps.Keys(functions)), ", "))
}

func apply(f func(float64) float64, argument ast.Expr) (formula, error) {
	x, err := compile(argument)
	return func(e *fit.Estimates) float64 { return f(x(e)) }, err
}

func combine(f func(x, y float64) float64, left, right ast.Expr) (formula, error) {
	x, err := compile(left)
	if err != nil {
		return nil, err
	}
	y, err := compile(right)
	return func(e *fit.Estimates) float64 { return f(x(e), y(e)) }, err
}

func variable(name string) (formula, error) {
	switch name {
	case "pi":
		return func(*fit.Estimates) float64 { return math.Pi }, nil
	case "spread_time":
		return func(e *fit.Estimates) float64 { return e.SpreadTime }, nil
	}
	return func(e *fit.Estimates) float64 {
		if q := (quantity.Spec{Section: quantity.Estimates, Name: name}).Of(quantity.Set{Estimates: e}); quantity.Known(q) {
			return q.Value
		}
		return math.NaN()
	}, known("name", name, append([]string{"pi", "spread_time"}, estimateKeys...))
}
