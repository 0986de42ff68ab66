/** Everything that touches the machine: LLVM's library, the CPU's features, the cache on disk, and executable memory. */
package dev.lanewise.llvm.host;
