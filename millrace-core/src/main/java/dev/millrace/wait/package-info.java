/** The one way to block: every wait says what it is for, so that a stalled pipeline can explain itself. */
package dev.millrace.wait;
