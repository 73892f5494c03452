package network

import "time"

// DefaultDialer returns a dialer with the limits that hold unless the user sets others.
func DefaultDialer() Dialer {
	return Dialer{ConnectTimeout: 10 * time.Second, Retries: 3, PingAfter: 20 * time.Second}
}
