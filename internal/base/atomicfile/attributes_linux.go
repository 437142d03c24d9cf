package atomicfile

import (
	"strings"
	"syscall"
)

// copyAttributes gives one file the access list, security label and user attributes of
// another. The remaining attributes belong to the old contents or to the file system.
func copyAttributes(to, from string) error {
	const accessList, most = "system.posix_acl_access", 64 << 10
	syscall.Removexattr(to, accessList) // one that the folder handed down, if any
	buffer := make([]byte, most)
	n, err := syscall.Listxattr(from, buffer)
	if err != nil {
		return nil // the file system has none
	}
	for name := range strings.SplitSeq(string(buffer[:n]), "\x00") {
		isLabel := name == "security.selinux"
		if !isLabel && name != accessList && name != "system.nfs4_acl" && !strings.HasPrefix(name, "user.") {
			continue
		}
		if n, err = syscall.Getxattr(from, name, buffer); err == nil {
			err = syscall.Setxattr(to, name, buffer[:n], 0)
		}
		if err != nil && !isLabel { // a mount may fix the label
			return err
		}
	}
	return nil
}
