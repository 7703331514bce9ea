//go:build !linux

package bulk

func adviseHugePages(uintptr, int) {}
