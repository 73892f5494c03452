package bucket

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/sgrep/sgrep/internal/input/filefilter"
	"github.com/sgrep/sgrep/internal/input/s3"
	"github.com/sgrep/sgrep/internal/input/source"
)

const (
	// maxProbes is how many directories are asked about at a time.
	maxProbes = 8

	// patience is how many pages in a row may all be held back before that is done. Each probe costs as much as a page.
	patience = 3
)

var errEnough = errors.New("no more files are wanted")

// A tree gives what a scan finds in the order of a walk. It holds back each key before which a directory may still
// belong. Mostly the next page tells. But if keys such as log-1, log-2 and so on fill several pages, it asks whether there is a
// log/, and if so lists that apart. So it holds only a few pages for each level of directories.
type tree struct {
	scan       scan
	bucketName string
	held       []item
	waited     int // for so many pages, since any item was released
}

// An item is an object, or a directory that is to be listed apart.
type item struct {
	kept
	scope *filefilter.Scope // of a directory
}

func newTree(bucket *s3.Bucket, bucketName, prefix string, scope *filefilter.Scope) *tree {
	return &tree{scan: scan{bucket: bucket, levels: []level{{prefix: prefix, scope: scope}}}, bucketName: bucketName, waited: patience} // the first files are wanted soon
}

// each yields all files, some at a time. If the listing fails, it still yields those that it has.
func (t *tree) each(ctx context.Context, firstPage int, yield func([]source.StoredFile) bool) error {
	for added, err := range t.scan.stretches(ctx, firstPage) {
		for _, o := range added.objects {
			t.held = append(t.held, item{kept: o})
		}
		t.waited++
		if err == nil && !added.last && t.waited >= patience {
			err = t.probe(ctx, added.first)
		}
		slices.SortFunc(t.held, func(a, b item) int { return compareInWalk(a.Key, b.Key) })
		count := len(t.held)
		if err == nil && !added.last {
			count = t.settled()
		}
		if count > 0 {
			t.waited = 0
		}
		if err := t.release(ctx, count, yield); err != nil {
			return err
		}
		if err != nil && t.scan.position != "" {
			return fmt.Errorf("not listed beyond %s: %w", t.scan.position, err)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// probe asks about each directory that holds back keys, and that the whole of a page has left unsettled.
func (t *tree) probe(ctx context.Context, firstOnPage string) error {
	type question struct {
		dir    string
		parent level
		exists bool
	}
	var (
		questions []*question
		asking    errgroup.Group
	)
	asking.SetLimit(maxProbes)
	for dir, parent := range t.scan.unsettled() {
		holdsBack := func(held item) bool { return compareInWalk(held.Key, dir) > 0 }
		if !startsLike(firstOnPage, dir) || !slices.ContainsFunc(t.held, holdsBack) {
			break
		}
		q := &question{dir: dir, parent: parent}
		questions = append(questions, q)
		asking.Go(func() (err error) {
			q.exists, err = hasKeys(ctx, t.scan.bucket, dir)
			return err
		})
	}
	if err := asking.Wait(); err != nil {
		return err
	}
	for _, q := range questions {
		t.scan.known = append(t.scan.known, q.dir)
		if q.exists {
			t.listApart(q.dir, q.parent)
		}
	}
	return nil
}

func (t *tree) listApart(dir string, parent level) {
	t.scan.apart = append(t.scan.apart, dir)
	if scope := parent.scope.Enter(dir[len(parent.prefix) : len(dir)-1]); scope != nil {
		t.held = append(t.held, item{kept: kept{Object: s3.Object{Key: dir}}, scope: scope})
	}
}

// settled returns the number of items before which nothing more can come. They must be sorted.
func (t *tree) settled() int {
	limit := t.scan.position
	for dir := range t.scan.unsettled() {
		limit = dir
		break
	}
	count := 0
	for count < len(t.held) && compareInWalk(t.held[count].Key, limit) <= 0 {
		count++
	}
	return count
}

// release yields the files of the first items.
func (t *tree) release(ctx context.Context, count int, yield func([]source.StoredFile) bool) error {
	items := t.held[:count]
	t.held = slices.Clone(t.held[count:])
	for len(items) > 0 {
		if dir := items[0]; dir.scope != nil {
			items = items[1:]
			if err := newTree(t.scan.bucket, t.bucketName, dir.Key, dir.scope).each(ctx, 0, yield); err != nil {
				return err
			}
			continue
		}
		files := make([]source.StoredFile, 0, len(items))
		for ; len(items) > 0 && items[0].scope == nil; items = items[1:] {
			file := fileOf(t.bucketName, items[0].Object, items[0].decision)
			file.Found = true
			files = append(files, file)
		}
		if !yield(files) {
			return errEnough
		}
	}
	return nil
}
