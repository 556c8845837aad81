overlay: 1.0.0
info: { title: What Gitea's document leaves out, version: '1' }
actions:
  - description: A list of issues is paged by headers.
    target: $.responses.IssueList
    update:
      headers:
        Link: { type: string }
        X-Total-Count: { type: integer }
