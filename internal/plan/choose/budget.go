package choose

import "context"

// A budget is the work that a search may do, in steps of about one entry of a matrix.
type budget struct {
	ctx         context.Context
	total, left int64
	nextCheck   int64       // the value of left below which to check the context
	report      func(int64) // takes the steps since its last call; may be nil
}

// stepsPerCheck is how often a budget checks its context.
const stepsPerCheck = 1 << 20

func newBudget(ctx context.Context, steps int64, report func(int64)) *budget {
	return &budget{ctx, steps, steps, steps - stepsPerCheck, report}
}

func (b *budget) spend(steps int) { b.left -= int64(steps) }

// spent also says yes once the context has ended.
func (b *budget) spent() bool {
	if b.left < b.nextCheck {
		if b.report != nil {
			b.report(b.nextCheck + stepsPerCheck - b.left)
		}
		b.nextCheck = b.left - stepsPerCheck
		if b.ctx.Err() != nil {
			b.left = 0
		}
	}
	return b.left <= 0
}

// share returns the part of the budget that is left.
func (b *budget) share() float64 { return float64(b.left) / float64(b.total) }
