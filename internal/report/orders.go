package report

import "github.com/evacsim/evacsim/internal/results"

// orderTable is the section on what became of the orders.
type orderTable struct {
	*results.Orders
	Summary *results.Summary
	Rows    []refusalRow
	Others  int // refusals whose reasons were not kept
}

type refusalRow struct {
	When   string
	Reason string
}

func buildOrders(s *subject) any {
	orders := s.summary.Orders
	if orders == nil {
		return nil
	}
	table := orderTable{Orders: orders, Summary: &s.summary, Others: orders.Refused - len(orders.Refusals)}
	for _, refusal := range orders.Refusals {
		table.Rows = append(table.Rows, refusalRow{s.moment(refusal.Time).Brief(), refusal.Reason})
	}
	return table
}
