package energy

import "sort"

// Distribution is a cumulative curve, straight between its points. Shares rise from 0 to 1, and values never fall.
type Distribution []Quantile

// Quantile says that some share of vehicles have a value or less.
type Quantile struct{ Share, Value float64 }

// Exactly gives every vehicle one value.
func Exactly(value float64) Distribution { return Between(value, value) }

// Between is the uniform distribution.
func Between(low, high float64) Distribution { return Distribution{{0, low}, {1, high}} }

// Below is the share that lies under a value.
func (d Distribution) Below(value float64) float64 {
	i := sort.Search(len(d), func(i int) bool { return d[i].Value >= value })
	if i == 0 || i == len(d) {
		return float64(min(i, 1))
	}
	low, high := d[i-1], d[i]
	return low.Share + (high.Share-low.Share)*(value-low.Value)/(high.Value-low.Value)
}

// At is the value below which a share lies, which must be strictly between 0 and 1.
func (d Distribution) At(share float64) float64 {
	i := sort.Search(len(d), func(i int) bool { return d[i].Share >= share })
	low, high := d[i-1], d[i]
	return low.Value + (high.Value-low.Value)*(share-low.Share)/(high.Share-low.Share)
}
