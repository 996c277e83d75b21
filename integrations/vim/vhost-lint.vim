autocmd FileType apache setlocal makeprg=vhost-lint\ %:S
autocmd FileType apache setlocal errorformat=%f:%l:%c:\ %t%*[a-z]:\ %m,%-G%.%#
