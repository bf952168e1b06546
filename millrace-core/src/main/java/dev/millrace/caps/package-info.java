/** Media types and their algebra. Everything here is an immutable value, safe to share between threads. */
package dev.millrace.caps;
