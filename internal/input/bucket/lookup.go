package bucket

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"iter"
	"strings"
	"syscall"

	"github.com/sgrep/sgrep/internal/input/filefilter"
	"github.com/sgrep/sgrep/internal/input/s3"
	"github.com/sgrep/sgrep/internal/input/source"
	"github.com/sgrep/sgrep/walk"
)

// smallPage is the size of the first page of a listing that is one of several, and may have to wait for its turn.
const smallPage = 200

// A lookup finds what one URL stands for. Its key may be that of an object, a prefix, or both.
type lookup struct {
	source.Lookup
	bucket    *s3.Bucket
	at        s3.Location
	firstPage int // its size, or zero for the usual one
	yield     func([]source.StoredFile) bool
}

// List implements [source.Store].
func (s *Store) List(ctx context.Context, what source.Lookup) iter.Seq[[]source.StoredFile] {
	return func(yield func([]source.StoredFile) bool) {
		l := lookup{Lookup: what, yield: yield}
		if s.lookups.Add(1) > 1 {
			l.firstPage = smallPage
		}
		defer s.lookups.Add(-1)
		var err error
		l.at, err = s3.ParseURL(what.Name)
		if err == nil {
			l.bucket = s.client.Bucket(l.at.Bucket)
			err = l.run(ctx)
		}
		if errors.Is(err, fs.ErrNotExist) {
			err = notFound(l.at.Key)
		}
		if err != nil && !errors.Is(err, errEnough) {
			yield([]source.StoredFile{{Name: URL(what.Name).Info().Name, Err: err}})
		}
	}
}

// notFound has the words of a disk. No shell can expand a glob in a URL.
func notFound(key string) error {
	if strings.Contains(key, "*") {
		return fmt.Errorf("%w; a * in a URL stands for itself, so give the prefix and a glob", syscall.ENOENT)
	}
	return syscall.ENOENT
}

// run goes on if it may not look at the object, or into the prefix, as a policy may allow just the one that exists.
func (l *lookup) run(ctx context.Context) error {
	prefix, asObject := l.at.Key, fs.ErrNotExist
	if prefix != "" && !strings.HasSuffix(prefix, "/") {
		prefix += "/"
		asObject = l.asObject(ctx)
	}
	switch {
	case asObject == nil && !l.Recursive:
		return nil
	case asObject != nil && !errors.Is(asObject, fs.ErrNotExist) && !errors.Is(asObject, fs.ErrPermission):
		return asObject
	}
	switch found, err := l.asPrefix(ctx, prefix); {
	case found || prefix == "":
		return err
	case err == nil, errors.Is(err, fs.ErrPermission) && !errors.Is(asObject, fs.ErrNotExist):
		return asObject
	default:
		return err
	}
}

func (l *lookup) asObject(ctx context.Context) error {
	o, err := l.bucket.Stat(ctx, l.at.Key)
	if err != nil {
		return err
	}
	d := l.Filter.Named(l.Name)
	if l.Listed && d.Reason == filefilter.Kept {
		d = l.Filter.Listed(l.at.Key)
	}
	if !d.UnlessArchive && l.Filter.Skip(d.Reason) || l.yield([]source.StoredFile{fileOf(l.at.Bucket, o, d)}) {
		return nil
	}
	return errEnough
}

// asPrefix reports whether any key has the prefix.
func (l *lookup) asPrefix(ctx context.Context, prefix string) (found bool, _ error) {
	wanted := l.Filter.Keep(walk.Candidate{Name: l.Name, Type: fs.ModeDir})
	if !wanted || !l.Recursive {
		found, err := hasKeys(ctx, l.bucket, prefix)
		if err == nil && wanted && (found || prefix == "") {
			err = syscall.EISDIR
		}
		return found, err
	}
	scope, err := l.Filter.Below(prefix)
	if err != nil {
		return hasKeysThen(ctx, l.bucket, prefix, err)
	}
	t := newTree(l.bucket, l.at.Bucket, prefix, scope)
	err = t.each(ctx, l.firstPage, l.yield)
	return t.scan.position != "", err
}

// hasKeysThen is hasKeys with an error that counts only if there are any.
func hasKeysThen(ctx context.Context, bucket *s3.Bucket, prefix string, ifFound error) (bool, error) {
	found, err := hasKeys(ctx, bucket, prefix)
	if found {
		err = ifFound
	}
	return found, err
}

func hasKeys(ctx context.Context, bucket *s3.Bucket, prefix string) (found bool, err error) {
	for page, err := range bucket.List(ctx, s3.Query{Prefix: prefix, PageSize: 1}) {
		return len(page.Objects) > 0, err
	}
	return false, nil
}

// fileOf takes a decision that keeps the object, or keeps it if it is an archive.
func fileOf(bucket string, o s3.Object, d filefilter.Decision) source.StoredFile {
	name := s3.Location{Bucket: bucket, Key: o.Key}.String()
	return source.StoredFile{Name: name, Size: o.Size, Changed: o.Modified, Version: o.ETag, UnlessArchive: d.Reason}
}
