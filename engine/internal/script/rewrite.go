package script

import (
	"slices"
	"strconv"

	lua "github.com/yuin/gopher-lua"
	"github.com/yuin/gopher-lua/ast"
)

// A rewriter changes a syntax tree so that gopher-lua gives it Lua 5.1's
// meaning. The names that it adds are in brackets, so no script can spell them.
type rewriter struct {
	depth int
	err   error
}

func rewrite(chunk []ast.Stmt) ([]ast.Stmt, error) {
	var r rewriter
	r.block(chunk)
	return chunk, r.err
}

func (r *rewriter) fail(node ast.PositionHolder, message string) {
	if r.err == nil {
		r.err = &lua.CompileError{Line: node.Line(), Message: message}
	}
}

// enter keeps a deep tree from overflowing Go's stack, which would be fatal.
func (r *rewriter) enter(node ast.PositionHolder) bool {
	const maxDepth = 5000
	if r.depth++; r.depth > maxDepth {
		r.fail(node, "chunk has too many syntax levels")
	}
	return r.err == nil
}

func (r *rewriter) leave() { r.depth-- }

func (r *rewriter) block(statements []ast.Stmt) {
	for i, statement := range statements {
		statements[i] = r.statement(statement)
	}
}

func (r *rewriter) statement(statement ast.Stmt) ast.Stmt {
	defer r.leave()
	if !r.enter(statement) {
		return statement
	}
	switch s := statement.(type) {
	case *ast.AssignStmt:
		r.list(s.Lhs)
		r.list(s.Rhs)
		if len(s.Lhs) > 1 || len(s.Rhs) > 1 {
			return throughLocals(s)
		}
	case *ast.LocalAssignStmt:
		r.list(s.Exprs)
	case *ast.FuncCallStmt:
		r.each(&s.Expr)
	case *ast.DoBlockStmt:
		r.block(s.Stmts)
	case *ast.WhileStmt:
		r.each(&s.Condition)
		r.block(s.Stmts)
	case *ast.RepeatStmt:
		r.each(&s.Condition)
		r.block(s.Stmts)
	case *ast.IfStmt:
		r.each(&s.Condition)
		r.block(s.Then)
		r.block(s.Else)
	case *ast.NumberForStmt:
		r.each(&s.Init, &s.Limit, &s.Step)
		// Lua takes "3" as a loop's bound, and ARGV holds nothing but text.
		for _, bound := range []*ast.Expr{&s.Init, &s.Limit, &s.Step} {
			if *bound != nil {
				*bound = helperCall("(bound)", s, *bound)
			}
		}
		r.block(s.Stmts)
	case *ast.GenericForStmt:
		r.list(s.Exprs)
		r.block(s.Stmts)
	case *ast.FuncDefStmt:
		r.block(s.Func.Stmts)
	case *ast.ReturnStmt:
		r.list(s.Exprs)
	case *ast.LabelStmt, *ast.GotoStmt:
		r.fail(statement, "Lua 5.1 has no goto")
	}
	return statement
}

// throughLocals makes a multiple assignment read everything before it writes
// anything. The library would turn "a, b = b, a" into two copies of b.
func throughLocals(assignment *ast.AssignStmt) ast.Stmt {
	places := at(assignment, &ast.LocalAssignStmt{})
	values := at(assignment, &ast.LocalAssignStmt{Exprs: assignment.Rhs})
	hold := func(expr ast.Expr) ast.Expr {
		name := "(place " + strconv.Itoa(len(places.Names)) + ")"
		places.Names, places.Exprs = append(places.Names, name), append(places.Exprs, single(expr))
		return at(assignment, &ast.IdentExpr{Value: name})
	}
	var writes []ast.Stmt
	for i, target := range assignment.Lhs {
		if field, ok := target.(*ast.AttrGetExpr); ok {
			field.Object, field.Key = hold(field.Object), hold(field.Key)
		}
		name := "(value " + strconv.Itoa(i) + ")"
		values.Names = append(values.Names, name)
		value := at(assignment, &ast.IdentExpr{Value: name})
		writes = append(writes, at(assignment, &ast.AssignStmt{Lhs: []ast.Expr{target}, Rhs: []ast.Expr{value}}))
	}
	slices.Reverse(writes) // Lua writes from right to left
	return at(assignment, &ast.DoBlockStmt{Stmts: append([]ast.Stmt{places, values}, writes...)})
}

func (r *rewriter) list(exprs []ast.Expr) {
	for i := range exprs {
		r.each(&exprs[i])
	}
}

func (r *rewriter) each(exprs ...*ast.Expr) {
	for _, expr := range exprs {
		if *expr != nil {
			*expr = r.expression(*expr)
		}
	}
}

func (r *rewriter) expression(expr ast.Expr) ast.Expr {
	defer r.leave()
	if !r.enter(expr) {
		return expr
	}
	switch e := expr.(type) {
	case *ast.NumberExpr:
		// The library reads 010 as octal.
		n, ok := parseNumber(e.Value)
		if !ok {
			r.fail(e, "malformed number near '"+e.Value+"'")
		}
		e.Value = strconv.FormatFloat(n, 'e', -1, 64)
	case *ast.AttrGetExpr:
		r.each(&e.Object, &e.Key)
	case *ast.TableExpr:
		return r.constructor(e)
	case *ast.FuncCallExpr:
		r.each(&e.Func, &e.Receiver)
		r.list(e.Args)
	case *ast.FunctionExpr:
		r.block(e.Stmts)
	case *ast.LogicalOpExpr:
		r.each(&e.Lhs, &e.Rhs)
	case *ast.RelationalOpExpr:
		r.each(&e.Lhs, &e.Rhs)
	case *ast.UnaryNotOpExpr:
		r.each(&e.Expr)
	case *ast.UnaryMinusOpExpr:
		r.each(&e.Expr)
	case *ast.UnaryLenOpExpr:
		r.each(&e.Expr)
		return helperCall("(length)", e, e.Expr)
	case *ast.StringConcatOpExpr:
		return r.concatenation(e)
	case *ast.ArithmeticOpExpr:
		r.each(&e.Lhs, &e.Rhs)
		// The library rounds these two differently.
		switch e.Operator {
		case "%":
			return helperCall("(modulo)", e, e.Lhs, e.Rhs)
		case "^":
			return helperCall("(power)", e, e.Lhs, e.Rhs)
		}
	}
	return expr
}

// constructor mends two faults. The library spills a call's further results into
// the list even from "{x = f()}", and loses count after every fiftieth item.
func (r *rewriter) constructor(table *ast.TableExpr) ast.Expr {
	var items []*ast.Field
	for _, field := range table.Fields {
		if r.each(&field.Key, &field.Value); field.Key != nil {
			single(field.Value)
		} else {
			items = append(items, field)
		}
	}
	if len(items) < lua.FieldsPerFlush {
		return table
	}
	last := table.Fields[len(table.Fields)-1]
	for i, item := range items {
		item.Key = at(table, &ast.NumberExpr{Value: strconv.Itoa(i + 1)})
		if item == last {
			table.Fields = table.Fields[:len(table.Fields)-1]
			return at(table, &ast.FuncCallExpr{Func: at(table, &ast.IdentExpr{Value: "(fill)"}), Args: []ast.Expr{table, last.Key, last.Value}, AdjustRet: true})
		}
	}
	return table
}

// concatenation turns a chain of ".." into one call, which writes numbers as Lua does.
func (r *rewriter) concatenation(chain *ast.StringConcatOpExpr) ast.Expr {
	operands := []ast.Expr{chain.Lhs, chain.Rhs}
	for {
		last := len(operands) - 1
		link, ok := operands[last].(*ast.StringConcatOpExpr)
		if !ok {
			break
		}
		operands = append(operands[:last], link.Lhs, link.Rhs)
	}
	r.list(operands)
	return helperCall("(concat)", chain, operands...)
}

func helperCall(name string, where ast.PositionHolder, args ...ast.Expr) ast.Expr {
	single(args[len(args)-1])
	return at(where, &ast.FuncCallExpr{Func: at(where, &ast.IdentExpr{Value: name}), Args: args, AdjustRet: true})
}

// single cuts an expression to one value, as brackets around it would.
func single(expr ast.Expr) ast.Expr {
	switch e := expr.(type) {
	case *ast.FuncCallExpr:
		e.AdjustRet = true
	case *ast.Comma3Expr:
		e.AdjustRet = true
	}
	return expr
}

func at[Node ast.PositionHolder](where ast.PositionHolder, node Node) Node {
	node.SetLine(where.Line())
	node.SetLastLine(where.LastLine())
	return node
}
