//go:build unix && !aix && !solaris

package vault

import (
	"os"
	"syscall"
)

// unlock drops bbolt's lock. Closing would not, while the file is still mapped.
func unlock(file *os.File) { _ = syscall.Flock(int(file.Fd()), syscall.LOCK_UN) }
