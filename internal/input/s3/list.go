package s3

import (
	"cmp"
	"context"
	"errors"
	"io/fs"
	"iter"
	"net/http"
	"net/url"
	"strconv"
	"strings"
)

// defaultPageSize is the most that S3 puts on a page. Other stores would send more.
const defaultPageSize = 1000

var (
	errNoToken     = errors.New("the store cuts the listing short, and gives no way to go on; it may lack ListObjectsV2")
	errListingLoop = errors.New("the store's listing goes round in a circle")
	errOutside     = errors.New("the store lists keys that do not start with the prefix")
)

// A Query says which keys to list.
type Query struct {
	Prefix    string
	Delimited bool   // whether keys with a further slash are given only as prefixes up to that
	After     string // the key after which to start
	PageSize  int    // the most keys and prefixes on a page; zero for a thousand
}

// A Page is a part of a listing. Both lists are in the store's order, which for S3 is that of the bytes.
type Page struct {
	Objects  []Object
	Prefixes []string // each ends in a slash
	Last     bool
	ByAmazon bool // whether the answer says that it is from Amazon S3 itself
}

// List requests each page when the one before has been taken. Only the last page may be empty,
// and nothing follows an error.
func (b *Bucket) List(ctx context.Context, q Query) iter.Seq2[Page, error] {
	return func(yield func(Page, error) bool) {
		var tokens tokenChain
		for {
			page, err := b.nextPage(ctx, q, &tokens)
			if err != nil {
				yield(Page{}, err)
				return
			}
			if len(page.Objects) == 0 && len(page.Prefixes) == 0 && !page.Last {
				continue
			}
			if !yield(page, nil) || page.Last {
				return
			}
		}
	}
}

func (b *Bucket) nextPage(ctx context.Context, q Query, tokens *tokenChain) (Page, error) {
	c, err := b.newCall(ctx)
	if err != nil {
		return Page{}, err
	}
	l, err := c.list(request{method: http.MethodGet, query: q.encode(tokens.latest)})
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return Page{}, ErrNoBucket
	case err != nil:
		return Page{}, err
	case !q.covers(l.Page):
		return Page{}, errOutside
	case l.Last:
		return l.Page, nil
	}
	return l.Page, tokens.add(l.nextToken)
}

// list reads a page, and asks for it again if it breaks off.
func (c *call) list(r request) (listing, error) {
	for {
		response, err := c.do(r)
		if err != nil {
			return listing{}, err
		}
		l, err := readListing(response.Body)
		response.Body.Close()
		if err == nil {
			l.ByAmazon = response.Header.Get("Server") == "AmazonS3"
			return l, nil
		}
		if err := c.retryAfter(err); err != nil {
			return listing{}, err
		}
	}
}

func (q Query) encode(token string) string {
	values := url.Values{
		"list-type":     {"2"},
		"encoding-type": {"url"}, // XML cannot hold all control characters
		"max-keys":      {strconv.Itoa(cmp.Or(q.PageSize, defaultPageSize))},
		"prefix":        {q.Prefix},
	}
	if q.Delimited {
		values.Set("delimiter", "/")
	}
	if token != "" {
		values.Set("continuation-token", token)
	} else if q.After != "" {
		values.Set("start-after", q.After)
	}
	return strings.ReplaceAll(values.Encode(), "+", "%20")
}

func (q Query) covers(page Page) bool {
	for _, o := range page.Objects {
		if !strings.HasPrefix(o.Key, q.Prefix) {
			return false
		}
	}
	for _, prefix := range page.Prefixes {
		if !strings.HasPrefix(prefix, q.Prefix) {
			return false
		}
	}
	return true
}

// A tokenChain follows the tokens that lead from page to page. To find a circle of any length
// in fixed memory, it remembers the first, second, fourth, eighth token and so on.
type tokenChain struct {
	latest, remembered string
	count              int
}

func (t *tokenChain) add(token string) error {
	switch token {
	case "":
		return errNoToken
	case t.latest, t.remembered:
		return errListingLoop
	}
	t.latest = token
	t.count++
	if t.count&(t.count-1) == 0 {
		t.remembered = token
	}
	return nil
}
