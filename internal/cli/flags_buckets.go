package cli

func bucketFlags() []flag {
	return []flag{
		{
			long: "no-sign-request", own: true, generation: 3,
			help:  "read s3:// URLs without credentials, as a public bucket allows",
			apply: do(func(s *settings) { s.config.Buckets.Anonymous = true }),
		},
		{
			long: "request-payer", own: true, generation: 3, arg: "WHO", choices: offer("requester"),
			help: "with WHO as requester, accept the charges of a bucket that asks for that",
			apply: func(s *settings, who string) (err error) {
				s.config.Buckets.RequesterPays, err = choose("request-payer", who, map[string]bool{"requester": true})
				return err
			},
		},
	}
}
