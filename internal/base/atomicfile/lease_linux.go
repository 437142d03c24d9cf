package atomicfile

import (
	"os"
	"syscall"
)

// hasWriter reports whether anyone has a file open for writing, which is when Linux
// refuses a read lease. Only the file's owner and root are told.
func hasWriter(path string) bool {
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close() // which ends the lease
	_, _, errno := syscall.Syscall(syscall.SYS_FCNTL, file.Fd(), syscall.F_SETLEASE, syscall.F_RDLCK)
	return errno == syscall.EAGAIN && !isRemote(file)
}

// isRemote reports whether a file is on NFS or SMB, which refuse a lease that their server has not granted.
func isRemote(file *os.File) bool {
	const nfs, cifs, smb2 = 0x6969, 0xff534d42, 0xfe534d42
	var system syscall.Statfs_t
	err := syscall.Fstatfs(int(file.Fd()), &system)
	kind := uint32(system.Type)
	return err != nil || kind == nfs || kind == cifs || kind == smb2
}
