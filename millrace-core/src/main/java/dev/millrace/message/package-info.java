/** Messages: immutable notices that go from elements up through their bins to the application. */
package dev.millrace.message;
